package wdsl.support;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.flink.streaming.api.windowing.evictors.Evictor;
import org.apache.flink.streaming.api.windowing.windows.Window;
import org.apache.flink.streaming.runtime.operators.windowing.TimestampedValue;

/** The base of a job's own evictor, whose hooks return the rows to keep. */
public abstract class DefinedEvictor<T, W extends Window> implements Evictor<T, W> {
    private static final long serialVersionUID = 1L;

    private final String place;

    protected DefinedEvictor(String place) {
        this.place = place;
    }

    protected List<T> before(List<T> rows, W window, EvictorContext context) {
        return rows;
    }

    protected List<T> after(List<T> rows, W window, EvictorContext context) {
        return rows;
    }

    @Override
    public final void evictBefore(
            Iterable<TimestampedValue<T>> elements, int size, W window, EvictorContext context) {
        List<T> rows = rowsOf(elements);
        keepOnly(elements, rows, before(rows, window, context));
    }

    @Override
    public final void evictAfter(
            Iterable<TimestampedValue<T>> elements, int size, W window, EvictorContext context) {
        List<T> rows = rowsOf(elements);
        keepOnly(elements, rows, after(rows, window, context));
    }

    private List<T> rowsOf(Iterable<TimestampedValue<T>> elements) {
        List<T> rows = new ArrayList<>();
        elements.forEach(element -> rows.add(element.getValue()));
        return rows;
    }

    private void keepOnly(Iterable<?> elements, List<T> rows, List<T> survivors) {
        if (survivors == rows) {
            return;
        }
        boolean[] kept = matchInOrder(rows, survivors);
        if (kept == null) {
            kept = matchInAnyOrder(rows, survivors);
        }
        Iterator<?> position = elements.iterator();
        for (boolean stays : kept) {
            position.next();
            if (!stays) {
                position.remove();
            }
        }
    }

    /** What a filter or a slice leaves. Null if the survivors are in another order. */
    private boolean[] matchInOrder(List<T> rows, List<T> survivors) {
        boolean[] kept = new boolean[rows.size()];
        int found = 0;
        for (int i = 0; i < kept.length && found < survivors.size(); i++) {
            T survivor = survivors.get(found);
            kept[i] = isScalar(survivor) ? survivor.equals(rows.get(i)) : survivor == rows.get(i);
            found += kept[i] ? 1 : 0;
        }
        return found == survivors.size() ? kept : null;
    }

    private boolean[] matchInAnyOrder(List<T> rows, List<T> survivors) {
        Map<T, Integer> wanted =
                survivors.stream().anyMatch(DefinedEvictor::isScalar)
                        ? new HashMap<>()
                        : new IdentityHashMap<>();
        survivors.forEach(row -> wanted.merge(row, 1, Integer::sum));
        boolean[] kept = new boolean[rows.size()];
        for (int i = 0; i < kept.length; i++) {
            kept[i] = wanted.merge(rows.get(i), -1, Integer::sum) >= 0;
        }
        if (wanted.values().stream().anyMatch(missing -> missing > 0)) {
            throw new JobFault(
                    place,
                    "evictor-added-row",
                    "an evictor can only remove rows, but this one returned a row of its own");
        }
        return kept;
    }

    private static boolean isScalar(Object row) {
        return row instanceof Number || row instanceof String || row instanceof Boolean;
    }
}
