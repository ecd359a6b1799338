import { expect } from "vitest";
import { inBothPlans, keyed, operatorsOf, refused, rule } from "./rule.js";

const tumbling = (stages: string, declarations = "") =>
  keyed(`tumbling(10ms) -> ${stages}`, declarations);

rule(
  "reduce starts from the first row and goes by arrival",
  tumbling("reduce (p, q) => { ...p, v: p.v - q.v } -> map { id, v }"),
  "a@5:10 b@1:3 c@2:1 d@10:7 end => a 6; d 7",
);
rule(
  "reduce does not leak between overlapping windows",
  keyed("sliding(10ms, 5ms) -> reduce (p, q) => { ...p, v: greatest(p.v, q.v) } -> map { id, v }"),
  "a@6:1 b@11:9 end => a 1; a 9; b 9",
);
rule(
  "fold starts again after a purge",
  keyed("count(2) -> fold 1, (n, e) => n * 10 + e.v -> map { n: row }"),
  "a:2 b:3 c:4 d:5 => 123; 145",
);
rule(
  "process reads rows in arrival order and emits any number",
  tumbling("process (rows) { for r in rows { if r.v > 0 { emit { k, r.id, end: window.end } } } }"),
  "a@5:1 b@3 c@1:1 d@10 end => x a 10; x c 10",
);
rule(
  "a function sees the watermark that fired it, and the clock",
  tumbling("aggregate { w: watermark, n: now }"),
  "a c7 w25 => 25 7",
);
rule(
  "state is for one window, and outlives firings and purges",
  tumbling(
    "trigger purging(count(1)) -> process (rows) { state n = 0; n += rows.length; emit { n } }",
  ),
  "a@1 b@2 c@11 d@3 => 1; 2; 1; 3",
);
rule(
  "state outlives a count window's firings",
  keyed("count(1) -> process (rows) { state n = 0; n += 1; emit { n } }"),
  "a b y/c => 1; 2; 1",
);
rule(
  "keyState is shared by one key's windows",
  tumbling("process (rows) { keyState n = 0; n += rows.length; emit { k, n } }"),
  "a@1 b@2 w9 => x 2",
  "y/c@11 w19 => y 1",
  "d@21 w29 => x 3",
);
refused(
  "sessions have no state for each window",
  keyed("session(10ms) -> process (rows) { state n = 0; n += 1; emit { n } }"),
);
rule(
  "a job's own aggregate needs no merge on sliding windows",
  keyed(
    "sliding(10ms, 5ms) -> aggregate { n: digits(v), odd: digits(v, where: v % 2 == 1) }",
    `aggregate digits(x: int): int {
  state n = 0
  add { n = n * 10 + x }
  result { return n }
}`,
  ),
  "a@6:1 b@1:2 c@7:3 end => 2 0; 123 13; 13 13",
);

for (const incremental of [
  "aggregate { v: sum(v) }",
  "reduce (p, q) => { ...p, v: p.v + q.v }",
  "fold { v: 0 }, (p, e) => { v: p.v + e.v }",
]) {
  const text = tumbling(
    `${incremental} -> process (one) { emit { k, start: window.start, one.v } }`,
  );
  rule(`process gets the one value of ${incremental}`, text, "a:1 b:2 w9 => x 0 3");
  inBothPlans(`process after ${incremental} keeps no rows`, text, (driver) => {
    expect(operatorsOf(driver)[0].contents).not.toHaveProperty("buffers");
  });
}
