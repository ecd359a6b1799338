package bench;

import java.time.Duration;
import java.util.List;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.src.FileSource;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Arguments: API WORKLOAD PARALLELISM SIZE SLIDE FILE... */
public final class Main {
    public static void main(String[] args) throws Exception {
        run(args);
        System.exit(0);
    }

    static void run(String[] args) throws Exception {
        Configuration settings = new Configuration();
        for (String key : List.of("rest.address", "rest.bind-address", "jobmanager.rpc.address",
                "jobmanager.bind-host", "taskmanager.host", "taskmanager.bind-host")) {
            settings.setString(key, "127.0.0.1");
        }
        settings.setString("rest.bind-port", "0");
        settings.setString("parallelism.default", args[2]);
        settings.setString("restart-strategy.type", "none");
        settings.setString("pipeline.object-reuse", "true");
        settings.setString("pipeline.generic-types", "false");
        settings.setString("pipeline.auto-watermark-interval", "200 ms");
        settings.setString("taskmanager.memory.managed.size", "512 mb");
        StreamExecutionEnvironment flink = StreamExecutionEnvironment.createLocalEnvironment(settings);

        String workload = args[1];
        long size = Long.parseLong(args[3]);
        long slide = Long.parseLong(args[4]);
        boolean isSql = args[0].equals("SQL");
        DataStream<String> lines;
        if (workload.equals("q8")) {
            lines = Nexmark.q8(read(flink, args[5], Rows.Person.class), read(flink, args[6], Rows.Auction.class));
        } else if (workload.startsWith("q")) {
            DataStream<Rows.Bid> bids = read(flink, args[5], Rows.Bid.class);
            lines = switch (workload) {
                case "q5" -> Nexmark.hottest(isSql ? Sql.bidCounts(bids) : Nexmark.bidCounts(bids));
                case "q7" -> Nexmark.q7(bids);
                default -> Nexmark.q11(bids);
            };
        } else {
            DataStream<Rows.Reading> readings = read(flink, args[5], Rows.Reading.class);
            lines = isSql ? Sql.sensors(workload, readings, size, slide) : Sensors.job(workload, readings, size, slide);
        }
        lines.sinkTo(new Output()).setParallelism(lines.getParallelism());
        flink.execute();
    }

    /** One reader a file keeps the rows in order, which count windows and evictors need. */
    private static <T extends Rows.Row> DataStream<T> read(StreamExecutionEnvironment flink, String file, Class<T> type) {
        RowFormat<T> format = new RowFormat<>(type, file.endsWith(".csv"));
        WatermarkStrategy<T> watermarks = WatermarkStrategy.<T>forBoundedOutOfOrderness(Duration.ofSeconds(2))
                .withTimestampAssigner((row, previous) -> row.at);
        return flink.fromSource(FileSource.forRecordStreamFormat(format, new Path(file)).build(), watermarks, file)
                .setParallelism(1);
    }
}
