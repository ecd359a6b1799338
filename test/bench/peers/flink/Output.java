package bench;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;

/** Writes lines to standard output in large blocks. No text in the inputs needs escaping. */
final class Output implements Sink<String> {
    private static final FileOutputStream OUT = new FileOutputStream(FileDescriptor.out);

    static String figures(String sensor, String timeField, long time, long n, double total, double highest) {
        return "{\"sensor\":\"" + sensor + "\",\"" + timeField + "\":" + iso(time) + ",\"n\":" + n
                + ",\"total\":" + NumberOutput.toString(total, true)
                + ",\"highest\":" + NumberOutput.toString(highest, true) + "}";
    }

    /** In quotes. Several times quicker than DateTimeFormatter. */
    static String iso(long time) {
        int ofDay = (int) (time % 86_400_000);
        char[] clock = "T00:00:00.000Z\"".toCharArray();
        put(clock, 2, ofDay / 3_600_000);
        put(clock, 5, ofDay / 60_000 % 60);
        put(clock, 8, ofDay / 1000 % 60);
        put(clock, 12, ofDay % 1000);
        return "\"" + LocalDate.ofEpochDay(time / 86_400_000) + new String(clock);
    }

    private static void put(char[] text, int last, int value) {
        for (; value > 0; value /= 10) text[last--] = (char) ('0' + value % 10);
    }

    @Override
    public SinkWriter<String> createWriter(WriterInitContext context) {
        return new SinkWriter<>() {
            private final StringBuilder block = new StringBuilder();

            @Override
            public void write(String line, Context context) throws IOException {
                if (block.append(line).append('\n').length() > 1 << 16) flush(false);
            }

            @Override
            public void flush(boolean isEnd) throws IOException {
                synchronized (OUT) {
                    OUT.write(block.toString().getBytes(StandardCharsets.UTF_8));
                    if (isEnd) System.err.println("last-row " + System.currentTimeMillis());
                }
                block.setLength(0);
            }

            @Override
            public void close() {}
        };
    }
}
