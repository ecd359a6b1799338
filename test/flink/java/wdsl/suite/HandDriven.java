package wdsl.suite;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.streaming.api.graph.StreamEdge;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.api.operators.StreamOperatorFactory;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.apache.flink.util.InstantiationUtil;
import org.apache.flink.util.OutputTag;

/**
 * A job's operators, each in Flink's operator test harness, wired as in its stream graph. It all
 * runs on one thread, so the caller decides how sources interleave and when the clock moves.
 */
@SuppressWarnings("unchecked")
public final class HandDriven implements AutoCloseable {
    private final StreamGraph graph;
    private final HandClock clock = new HandClock();
    /** By node id, so each comes after all that feed it. */
    private final Map<Integer, OneInputStreamOperatorTestHarness<Object, Object>> harnesses =
            new TreeMap<>();

    private final Map<StreamEdge, Long> edgeWatermarks = new HashMap<>();
    private final Map<Integer, Long> nodeWatermarks = new HashMap<>();

    public HandDriven(StreamGraph graph) throws Exception {
        this.graph = graph;
        for (StreamNode node : graph.getStreamNodes()) {
            if (!node.getInEdges().isEmpty()) harnesses.put(node.getId(), open(node));
        }
    }

    public void send(int node, Object row) throws Exception {
        harnesses.get(node).processElement(new StreamRecord<>(row));
    }

    public void watermark(int node, long time) throws Exception {
        harnesses.get(node).processWatermark(time);
    }

    public void clock(long now) throws Exception {
        clock.now = now;
        for (var harness : harnesses.values()) harness.setProcessingTime(now);
    }

    /** On a real task, a row may come before the timers that are due. */
    public void clockBeforeTimers(long now) {
        clock.now = now;
    }

    public OneInputStreamOperatorTestHarness<Object, Object> harness(int node) {
        return harnesses.get(node);
    }

    @Override
    public void close() throws Exception {
        for (var harness : harnesses.values()) harness.close();
    }

    private OneInputStreamOperatorTestHarness<Object, Object> open(StreamNode node)
            throws Exception {
        // As on a cluster, each operator has its own copy of every function.
        var factory = (StreamOperatorFactory<Object>) InstantiationUtil.clone(node.getOperatorFactory());
        var harness = new OneInputStreamOperatorTestHarness<Object, Object>(factory, 1, 1, 0);
        harness.getExecutionConfig().setAutoWatermarkInterval(0);
        if (node.getStateKeySerializer() != null) {
            harness.getStreamConfig().setStatePartitioner(0, node.getStatePartitioners()[0]);
            harness.getStreamConfig().setStateKeySerializer(node.getStateKeySerializer());
            harness.getStreamConfig().serializeAllConfigs();
        }
        clock.attach(harness);
        harness.setOutputCreator(serializer -> outputOf(node));
        harness.open();
        return harness;
    }

    private Output<StreamRecord<Object>> outputOf(StreamNode node) {
        return HandClock.proxy(
                Output.class,
                (self, method, arguments) -> {
                    if (method.getName().equals("collect")) {
                        var tag = arguments.length == 2 ? (OutputTag<?>) arguments[0] : null;
                        pass(node, tag, (StreamRecord<Object>) arguments[arguments.length - 1]);
                    } else if (arguments != null && arguments[0] instanceof Watermark mark) {
                        for (StreamEdge edge : node.getOutEdges()) raise(edge, mark.getTimestamp());
                    }
                    return null;
                });
    }

    private void pass(StreamNode node, OutputTag<?> tag, StreamRecord<Object> row)
            throws Exception {
        for (StreamEdge edge : node.getOutEdges()) {
            if (!Objects.equals(edge.getOutputTag(), tag)) continue;
            StreamNode target = graph.getStreamNode(edge.getTargetId());
            var serializer = (TypeSerializer<Object>) target.getTypeSerializersIn()[0];
            Object copy = serializer.copy(row.getValue());
            harnesses.get(target.getId()).processElement(row.copy(copy));
        }
    }

    /** An operator's watermark is the smallest of its inputs'. */
    private void raise(StreamEdge edge, long time) throws Exception {
        edgeWatermarks.put(edge, time);
        int target = edge.getTargetId();
        long smallest =
                Collections.min(
                        graph.getStreamNode(target).getInEdges().stream()
                                .map(input -> edgeWatermarks.getOrDefault(input, Long.MIN_VALUE))
                                .toList());
        if (smallest <= nodeWatermarks.getOrDefault(target, Long.MIN_VALUE)) return;
        nodeWatermarks.put(target, smallest);
        watermark(target, smallest);
    }
}
