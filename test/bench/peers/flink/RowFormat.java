package bench;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.NumberInput;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.lang.reflect.Constructor;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.Arrays;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.src.reader.SimpleStreamFormat;
import org.apache.flink.core.fs.FSDataInputStream;

/** Streams JSON through one Jackson parser, or cuts unquoted CSV at its commas. */
final class RowFormat<T extends Rows.Row> extends SimpleStreamFormat<T> {
    private final Class<T> type;
    private final boolean isCsv;

    RowFormat(Class<T> type, boolean isCsv) {
        this.type = type;
        this.isCsv = isCsv;
    }

    @Override
    public TypeInformation<T> getProducedType() {
        return TypeInformation.of(type);
    }

    @Override
    public Reader<T> createReader(Configuration settings, FSDataInputStream file) throws IOException {
        InputStream input = new BufferedInputStream(file, 1 << 16);
        Reader<T> reader = isCsv ? new Csv(input) : new Json(input);
        System.err.println("first-row " + System.currentTimeMillis());
        return reader;
    }

    /** Several times quicker than Instant.parse. */
    private static long isoTime(String text) {
        long day = LocalDate.of(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10)).toEpochDay();
        long minute = (day * 24 + digits(text, 11, 13)) * 60 + digits(text, 14, 16);
        return (minute * 60 + digits(text, 17, 19)) * 1000 + digits(text, 20, 23);
    }

    private static int digits(String text, int start, int end) {
        return Integer.parseInt(text, start, end, 10);
    }

    private abstract class Cells implements Reader<T>, Rows.Cell {
        private final Constructor<?> constructor = type.getConstructors()[0];

        T newRow() throws IOException {
            try {
                return type.cast(constructor.newInstance());
            } catch (ReflectiveOperationException error) {
                throw new IOException(error);
            }
        }
    }

    private final class Json extends Cells {
        private final JsonParser parser;

        Json(InputStream input) throws IOException {
            parser = JsonFactory.builder().enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER).build().createParser(input);
        }

        @Override
        public T read() throws IOException {
            if (parser.nextToken() == null) return null;
            T row = newRow();
            fill(row);
            return row;
        }

        private void fill(T row) throws IOException {
            for (String field; (field = parser.nextFieldName()) != null; ) {
                JsonToken token = parser.nextToken();
                if (field.equals("at")) row.at = token.isNumeric() ? integer() : isoTime(text());
                else if (field.equals("device")) fill(row);
                else if (token.isStructStart()) parser.skipChildren();
                else if (token != JsonToken.VALUE_NULL) row.set(field, this);
            }
        }

        @Override
        public String text() throws IOException {
            return parser.getText();
        }

        @Override
        public long integer() throws IOException {
            return parser.getLongValue();
        }

        @Override
        public double number() throws IOException {
            return parser.getDoubleValue();
        }

        @Override
        public void close() throws IOException {
            parser.close();
        }
    }

    private final class Csv extends Cells {
        private final BufferedReader lines;
        private final String[] fields;
        private String line;
        private int start;
        private int end;

        Csv(InputStream input) throws IOException {
            lines = new BufferedReader(new InputStreamReader(input, StandardCharsets.UTF_8));
            fields = Arrays.stream(lines.readLine().split(",")).map(String::intern).toArray(String[]::new);
        }

        @Override
        public T read() throws IOException {
            if ((line = lines.readLine()) == null) return null;
            T row = newRow();
            end = -1;
            for (String field : fields) {
                start = end + 1;
                end = line.indexOf(',', start);
                if (end < 0) end = line.length();
                if (field.equals("at")) row.at = line.charAt(end - 1) == 'Z' ? isoTime(text()) : integer();
                else row.set(field, this);
            }
            return row;
        }

        @Override
        public String text() {
            return line.substring(start, end);
        }

        @Override
        public long integer() {
            return Long.parseLong(line, start, end, 10);
        }

        @Override
        public double number() {
            return NumberInput.parseDouble(text(), true);
        }

        @Override
        public void close() throws IOException {
            lines.close();
        }
    }
}
