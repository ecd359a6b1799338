package bench;

import java.time.ZoneOffset;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.runtime.typeutils.InternalTypeInfo;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.utils.DataTypeUtils;

/** The jobs that gain from SQL's slicing and two-phase aggregation, on its internal row type. */
final class Sql {
    static DataStream<String> sensors(String workload, DataStream<Rows.Reading> readings, long size, long slide) {
        String windows = workload.equals("sliding") ? hop(size, slide) : "TUMBLE(TABLE events, DESCRIPTOR(rowtime), " + interval(60_000) + ")";
        return query(readings,
                        row -> GenericRowData.of(StringData.fromString(row.sensor), row.value),
                        DataTypes.ROW(DataTypes.FIELD("id", DataTypes.STRING()), DataTypes.FIELD("amount", DataTypes.DOUBLE())),
                        "COUNT(*) AS n, SUM(amount) AS total, MAX(amount) AS highest", windows)
                .map(row -> Output.figures(row.getString(0).toString(), "start", row.getTimestamp(1, 3).getMillisecond(),
                        row.getLong(2), row.getDouble(3), row.getDouble(4)), Types.STRING);
    }

    static DataStream<Nexmark.Count> bidCounts(DataStream<Rows.Bid> bids) {
        // Selecting window_time stamps each result, for the window that picks the hottest.
        return query(bids, bid -> GenericRowData.of(bid.auction), DataTypes.ROW(DataTypes.FIELD("id", DataTypes.BIGINT())),
                        "COUNT(*) AS n, window_time", hop(10_000, 2000))
                .map(row -> Nexmark.Count.of(row.getLong(0), row.getTimestamp(1, 3).getMillisecond(), row.getLong(2)), Nexmark.COUNT);
    }

    private static <T> DataStream<RowData> query(DataStream<T> rows, MapFunction<T, RowData> convert, DataType type, String figures, String windows) {
        StreamTableEnvironment tables = StreamTableEnvironment.create(rows.getExecutionEnvironment());
        tables.getConfig().setLocalTimeZone(ZoneOffset.UTC);
        tables.createTemporaryView("events",
                rows.map(convert, InternalTypeInfo.of((RowType) type.getLogicalType())).setParallelism(1),
                Schema.newBuilder()
                        .columnByMetadata("rowtime", "TIMESTAMP_LTZ(3)")
                        .watermark("rowtime", "SOURCE_WATERMARK()")
                        .build());
        Table results = tables.sqlQuery("SELECT id, window_start, " + figures + " FROM TABLE(" + windows
                + ") GROUP BY id, window_start, window_end, window_time");
        return tables.toDataStream(results, DataTypeUtils.toInternalDataType(results.getResolvedSchema().toSourceRowDataType()));
    }

    private static String hop(long size, long slide) {
        return "HOP(TABLE events, DESCRIPTOR(rowtime), " + interval(slide) + ", " + interval(size) + ")";
    }

    private static String interval(long milliseconds) {
        return "INTERVAL '" + milliseconds / 1000 + "' SECOND(4)";
    }
}
