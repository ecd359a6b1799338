import { IDS, keyed, rule } from "./rule.js";

const evicting = (n: number, evictor: string, result = IDS, declarations = "") =>
  keyed(`global() -> trigger count(${n}) -> evictor ${evictor} -> ${result}`, declarations);
const POSITIVE = "evictor positive() { before(rows) { return rows.filter(r => r.v > 0) } }";

rule(
  "count keeps the last to arrive, whatever their times",
  evicting(3, "count(2)"),
  "a@9 b@5 c@1 => bc",
);
rule(
  "evicting afterwards shows the function more than the limit",
  evicting(3, "count(1, after: true)"),
  "a b c => abc",
  "d e f => cdef",
);
rule(
  "time measures from the largest timestamp, and removes at the bound",
  evicting(4, "time(10ms)"),
  "a@11 b@10 c@20 d@3 => ac",
);
rule(
  "time can evict afterwards",
  evicting(2, "time(10ms, after: true)"),
  "a@0 b@10 => ab",
  "c@11 d@12 => bcd",
);
rule(
  "delta removes at the threshold, with no absolute value, and for good",
  evicting(4, "delta(5, (e, last) => last.v - e.v)"),
  "a:99 b:5 c:6 d:10 => acd",
  "e f g h => acdefgh",
);
rule("delta tests the last row too", evicting(1, "delta(5, (e, last) => e.v)"), "a:1 b:5 => a; a");
rule(
  "aggregate still runs when every row is evicted",
  evicting(1, "positive()", "aggregate { n: count(), m: max(v) }", POSITIVE),
  "a => 0 null",
  "b:2 => 1 2",
);
rule(
  "so does process",
  evicting(1, "positive()", "process (rows) { emit { n: rows.length } }", POSITIVE),
  "a => 0",
);
rule(
  "reduce has no result when every row is evicted",
  evicting(1, "positive()", "reduce (p, q) => q -> map { id }", POSITIVE),
  "a",
  "b:1 => b",
);
rule(
  "a window with no survivor has no contents",
  keyed(`tumbling(10ms) -> trigger continuous(3ms) -> evictor positive() -> ${IDS}`, POSITIVE),
  "a end => []",
);
rule(
  "fold starts afresh over the survivors",
  evicting(
    1,
    "count(2)",
    "fold 100, (total, e) => total + e.v -> process (total) { emit { total } }",
  ),
  "a:1 b:2 c:4 => 101; 103; 106",
);
rule(
  "overlapping windows evict apart",
  keyed(`sliding(10ms, 5ms) -> evictor count(2) -> ${IDS}`),
  "a@1 b@2 c@6 d@11 end => ab; bc; cd; d",
);
rule(
  "a job's own evictor may act before and after",
  evicting(
    3,
    "ends()",
    IDS,
    `evictor ends() {
  before(rows) { return rows.slice(1) }
  after(rows) { return rows.slice(0, 1) }
}`,
  ),
  "a b c => bc",
  "d e f => def",
);
