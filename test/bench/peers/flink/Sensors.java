package bench;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import bench.Rows.Reading;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.functions.windowing.WindowFunction;
import org.apache.flink.streaming.api.windowing.assigners.EventTimeSessionWindows;
import org.apache.flink.streaming.api.windowing.assigners.SlidingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.evictors.CountEvictor;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.Collector;

/** Count, sum and maximum per sensor, in the DataStream API. */
public final class Sensors {
    static DataStream<String> job(String workload, DataStream<Reading> readings, long size, long slide) {
        if (workload.equals("irregular")) readings = readings.filter(row -> !Double.isNaN(row.value)).setParallelism(1);
        KeyedStream<Reading, String> keyed = readings.keyBy(row -> row.sensor, Types.STRING);
        TumblingEventTimeWindows minutes = TumblingEventTimeWindows.of(ofMinutes(1));
        return switch (workload) {
            // Slices first, or every row would update size ÷ slide windows.
            case "sliding" -> keyed.window(TumblingEventTimeWindows.of(ofMillis(slide)))
                    .aggregate(new Add())
                    .keyBy(slice -> slice.sensor, Types.STRING)
                    .window(SlidingEventTimeWindows.of(ofMillis(size), ofMillis(slide)))
                    .aggregate(new Merge(), new Write());
            case "sessions" -> keyed.window(EventTimeSessionWindows.withGap(ofSeconds(12))).aggregate(new Add(), new Write());
            case "evictor" -> keyed.window(minutes).evictor(CountEvictor.of(5)).aggregate(new Add(), new Write());
            case "sliding-count" -> keyed.flatMap(new LastHundred());
            default -> keyed.window(minutes).aggregate(new Add(), new Write());
        };
    }

    public static final class Figures {
        public String sensor;
        public long n;
        public long latest;
        public double total;
        public double highest = Double.NEGATIVE_INFINITY;

        Figures add(String sensor, long n, long latest, double total, double highest) {
            this.sensor = sensor;
            this.n += n;
            this.latest = Math.max(this.latest, latest);
            this.total += total;
            this.highest = Math.max(this.highest, highest);
            return this;
        }

        Figures add(Reading row) {
            return add(row.sensor, 1, row.at, row.value, row.value);
        }

        Figures add(Figures other) {
            return add(other.sensor, other.n, other.latest, other.total, other.highest);
        }
    }

    abstract static class Summing<T> implements AggregateFunction<T, Figures, Figures> {
        @Override
        public Figures createAccumulator() {
            return new Figures();
        }

        @Override
        public Figures getResult(Figures figures) {
            return figures;
        }

        @Override
        public Figures merge(Figures left, Figures right) {
            return left.add(right);
        }
    }

    static final class Add extends Summing<Reading> {
        @Override
        public Figures add(Reading row, Figures figures) {
            return figures.add(row);
        }
    }

    static final class Merge extends Summing<Figures> {
        @Override
        public Figures add(Figures slice, Figures figures) {
            return figures.add(slice);
        }
    }

    static final class Write implements WindowFunction<Figures, String, String, TimeWindow> {
        @Override
        public void apply(String sensor, TimeWindow window, Iterable<Figures> one, Collector<String> out) {
            Figures all = one.iterator().next();
            out.collect(Output.figures(sensor, "start", window.getStart(), all.n, all.total, all.highest));
        }
    }

    public static final class Ring {
        public long rows;
        public Figures[] slices = new Figures[10];
    }

    /** The results of countWindow(100, 10), from ten slices instead of a hundred buffered rows. */
    static final class LastHundred extends RichFlatMapFunction<Reading, String> {
        private transient ValueState<Ring> state;

        @Override
        public void open(OpenContext context) {
            state = getRuntimeContext().getState(new ValueStateDescriptor<>("ring", Ring.class));
        }

        @Override
        public void flatMap(Reading row, Collector<String> out) throws Exception {
            Ring ring = state.value();
            if (ring == null) ring = new Ring();
            int place = (int) (ring.rows / 10 % 10);
            if (ring.rows++ % 10 == 0) ring.slices[place] = new Figures();
            ring.slices[place].add(row);
            state.update(ring);
            if (ring.rows % 10 != 0) return;
            Figures all = new Figures();
            for (Figures slice : ring.slices) if (slice != null) all.add(slice);
            out.collect(Output.figures(row.sensor, "latest", all.latest, all.n, all.total, all.highest));
        }
    }
}
