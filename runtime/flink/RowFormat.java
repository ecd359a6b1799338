package wdsl.support;

import java.io.Serializable;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** How rows of one record type are read and written. */
public interface RowFormat<T> extends Serializable {
    TypeInformation<T> type();

    /** Reads one JSON object. */
    T fromJson(String json);

    /** One line of JSON Lines, without its line end. */
    String toJson(T row);
}
