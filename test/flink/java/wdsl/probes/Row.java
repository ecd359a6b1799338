package wdsl.probes;

/** The row of test/semantics/rule.ts. */
public class Row {
    public String k;
    public String id;
    public long at;
    public Long v;

    @Override
    public String toString() {
        return String.valueOf(v);
    }
}
