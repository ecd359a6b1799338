package wdsl.probes;

import static java.time.Duration.ofMillis;

import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.WindowedStream;
import org.apache.flink.streaming.api.functions.windowing.ProcessWindowFunction;
import org.apache.flink.streaming.api.windowing.assigners.*;
import org.apache.flink.streaming.api.windowing.evictors.DeltaEvictor;
import org.apache.flink.streaming.api.windowing.triggers.*;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.streaming.api.windowing.windows.Window;
import org.apache.flink.util.Collector;

/** Small jobs that use nothing but Flink. flink-behaviour.test.ts has each one's wdsl form. */
final class Jobs {
    static DataStream<?> named(String name, KeyedStream<Row, String> rows) {
        var tumbling = TumblingEventTimeWindows.of(ofMillis(30));
        var sliding = SlidingEventTimeWindows.of(ofMillis(20), ofMillis(10));
        var sessions = EventTimeSessionWindows.withGap(ofMillis(10));
        var everyTen = ContinuousEventTimeTrigger.of(ofMillis(10));
        return switch (name) {
            case "tumbling" -> ids(rows.window(tumbling));
            case "sessions" -> ids(rows.window(sessions));
            case "sessionsWithEndlessLateness" ->
                    ids(rows.window(sessions).allowedLateness(ofMillis(Long.MAX_VALUE)));
            case "shortClockSessions" ->
                    ids(rows.window(ProcessingTimeSessionWindows.withGap(ofMillis(1))));
            case "dynamicSessions" ->
                    ids(rows.window(EventTimeSessionWindows.<Row>withDynamicGap(row -> row.v)));
            case "continuousSessions" ->
                    ids(rows.window(sessions).trigger(ContinuousEventTimeTrigger.of(ofMillis(20))));
            case "continuousGlobal" -> ids(rows.window(GlobalWindows.create()).trigger(everyTen));
            case "continuousByClock" ->
                    ids(rows.window(tumbling).trigger(ContinuousProcessingTimeTrigger.of(ofMillis(20))));
            case "timeout" ->
                    ids(rows.window(tumbling).trigger(timeoutAround(EventTimeTrigger.create())));
            case "timeoutInSessions" ->
                    ids(rows.window(sessions).trigger(timeoutAround(EventTimeTrigger.create())));
            case "countedSessions" -> ids(rows.window(sessions).trigger(CountTrigger.of(3)));
            case "countedTumbling" -> ids(rows.window(tumbling).trigger(CountTrigger.of(2)));
            case "slidingMax" -> rows.window(sliding).max("v");
            case "slidingMin" -> rows.window(sliding).min("v");
            case "slidingSum" -> rows.window(sliding).sum("v");
            case "holes" -> ids(rows.window(SlidingEventTimeWindows.of(ofMillis(5), ofMillis(10))));
            case "clockTumbling" ->
                    ids(rows.window(TumblingProcessingTimeWindows.of(ofMillis(30))));
            case "clockCentury" ->
                    ids(rows.window(TumblingProcessingTimeWindows.of(ofMillis(100 * 365 * 86_400_000L))));
            case "reduceNothing" ->
                    rows.window(tumbling)
                            .evictor(DeltaEvictor.<Row, TimeWindow>of(0, (row, last) -> 0))
                            .reduce((first, next) -> next);
            case "stateInSessions" -> rows.window(sessions).process(new WithState());
            default -> throw new IllegalArgumentException(name);
        };
    }

    private static Trigger<Object, TimeWindow> timeoutAround(Trigger<Object, TimeWindow> inner) {
        return ProcessingTimeoutTrigger.of(inner, ofMillis(10));
    }

    private static <W extends Window> DataStream<String> ids(WindowedStream<Row, String, W> windows) {
        return windows.<String>apply(
                (key, window, rows, out) -> {
                    StringBuilder ids = new StringBuilder();
                    for (Row row : rows) ids.append(row.id);
                    out.collect(ids.toString());
                },
                Types.STRING);
    }

    private static final class WithState extends ProcessWindowFunction<Row, String, String, TimeWindow> {
        @Override
        public void process(String key, Context context, Iterable<Row> rows, Collector<String> out) {
            context.windowState().getState(new ValueStateDescriptor<>("n", Types.LONG));
        }
    }
}
