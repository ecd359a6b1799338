package wdsl.support;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Single CSV records, as RFC 4180 spells them. */
final class CsvText {
    private static final CsvFactory FACTORY =
            CsvFactory.builder()
                    .enable(CsvParser.Feature.EMPTY_UNQUOTED_STRING_AS_NULL)
                    .streamReadConstraints(JsonValues.FACTORY.streamReadConstraints())
                    .build();

    private CsvText() {}

    static List<String> split(String record) {
        try (JsonParser parser = FACTORY.createParser(record.toCharArray())) {
            List<String> cells = new ArrayList<>();
            parser.nextToken();
            for (JsonToken token; (token = parser.nextToken()) != null && token.isScalarValue(); ) {
                cells.add(token == JsonToken.VALUE_NULL ? null : parser.getText());
            }
            if (parser.nextToken() != null) {
                throw new BadValue("a line ends in the middle of the row");
            }
            return cells;
        } catch (JsonProcessingException error) {
            throw new BadValue(
                    error.getOriginalMessage().contains("Missing closing quote")
                            ? "a quote is never closed"
                            : "text follows a closing quote; write a quote within quotes as \"\"");
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    static Map<String, Integer> placesOf(List<String> header) {
        Map<String, Integer> places = new HashMap<>();
        for (int place = 0; place < header.size(); place++) {
            places.put(header.get(place), place);
        }
        return places;
    }

    static CsvRow row(String record, Map<String, Integer> places, int width) {
        List<String> cells = split(record);
        if (cells.size() != width) {
            String columns = width + (width == 1 ? " column" : " columns");
            throw BadValue.mismatch(columns, String.valueOf(cells.size()));
        }
        return new CsvRow(places, cells);
    }

    /** Null is an empty cell, so an empty string has quotes. */
    static String join(List<String> cells) {
        String line = cells.stream().map(CsvText::quote).collect(Collectors.joining(","));
        // Readers skip a blank line.
        return line.isEmpty() ? "\"\"" : line;
    }

    /** Keeps a spreadsheet from running text as a formula. */
    static String defuse(String text) {
        return !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
    }

    private static String quote(String cell) {
        if (cell == null) {
            return "";
        }
        boolean needsQuotes =
                cell.isEmpty() || cell.chars().anyMatch(unit -> ",\"\r\n".indexOf(unit) >= 0);
        return needsQuotes ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
    }
}
