package wdsl.suite;

import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import wdsl.support.RowFormat;

/** Notes an output's rows, each with the last watermark that came before it. */
final class Recorder<T> extends AbstractStreamOperator<String>
        implements OneInputStreamOperator<T, String> {
    private final String trial;
    private final String outputName;
    private final RowFormat<T> format;
    private Long watermark;

    Recorder(String trial, String outputName, RowFormat<T> format) {
        this.trial = trial;
        this.outputName = outputName;
        this.format = format;
    }

    @Override
    public void processElement(StreamRecord<T> row) {
        Trial.BY_NAME.get(trial).record(outputName, watermark, format.toJson(row.getValue()));
    }

    @Override
    public void processWatermark(Watermark mark) {
        if (mark.getTimestamp() != Long.MAX_VALUE) watermark = mark.getTimestamp();
    }
}
