package wdsl.support;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Reads CSV. It finds each record's end itself, because Jackson's parser holds a record back until
 * the next one begins.
 */
final class CsvRowReader<T> implements RowReader<T> {
    private final String name;
    private final InputStream input;
    private final RowFormat<T> format;
    private final byte[] chunk = new byte[1 << 16];
    private int chunkAt;
    private int chunkEnd;
    private byte[] record = new byte[1 << 10];
    private Map<String, Integer> places;
    private int width;
    private long line;
    private long nextLine = 1;

    CsvRowReader(String name, InputStream input, RowFormat<T> format, boolean hasHeader) {
        this.name = name;
        this.input = input;
        this.format = format;
        if (!hasHeader) {
            useColumns(format.csvColumns());
        }
    }

    @Override
    public T next() throws IOException {
        for (int length; (length = readRecord()) >= 0; ) {
            if (length == 0) {
                continue;
            }
            String text = null;
            try {
                text = RowReader.decode(record, length);
                if (places != null) {
                    return format.fromCsv(CsvText.row(text, places, width));
                }
                List<String> header =
                        CsvText.split(text).stream()
                                .map(cell -> Objects.toString(cell, ""))
                                .toList();
                format.checkCsvHeader(header);
                useColumns(header);
            } catch (BadValue problem) {
                throw new BadRow(name + ":" + line, problem, text);
            }
        }
        return null;
    }

    @Override
    public long line() {
        return line;
    }

    private void useColumns(List<String> header) {
        places = CsvText.placesOf(header);
        width = header.size();
    }

    /** Gives the record's length without its line end, or -1 at the end of the input. */
    private int readRecord() throws IOException {
        line = nextLine;
        int length = 0;
        boolean inQuotes = false;
        // A quote within an unquoted value is text.
        boolean quoteOpens = true;
        while (true) {
            if (chunkAt == chunkEnd && !fillChunk()) {
                if (length == 0) {
                    return -1;
                }
                break;
            }
            byte next = chunk[chunkAt++];
            if (next == '\n') {
                nextLine++;
                if (!inQuotes) {
                    break;
                }
            } else if (next == '"' && (inQuotes || quoteOpens)) {
                inQuotes = !inQuotes;
                quoteOpens = true;
            } else if (!inQuotes) {
                quoteOpens = next == ',';
            }
            if (length == record.length) {
                grow();
            }
            record[length++] = next;
        }
        return length > 0 && record[length - 1] == '\r' ? length - 1 : length;
    }

    private boolean fillChunk() throws IOException {
        chunkAt = 0;
        chunkEnd = Math.max(0, input.read(chunk));
        return chunkEnd > 0;
    }

    private void grow() {
        if (record.length >= LONGEST_ROW) {
            String reason = "the row does not end within 64 MiB";
            throw new BadRow(name + ":" + line, "row-too-long", reason, null);
        }
        record = Arrays.copyOf(record, 2 * record.length);
    }
}
