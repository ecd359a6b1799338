package wdsl.support;

import java.util.List;
import java.util.Map;

/** A CSV record's cells by column name. A cell is null if it is empty and has no quotes. */
public record CsvRow(Map<String, Integer> places, List<String> cells) {
    /** Also null for a column that the header lacks. */
    String cell(String column) {
        Integer place = places.get(column);
        return place == null ? null : cells.get(place);
    }
}
