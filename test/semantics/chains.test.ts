import { BOUNDS, byClock, IDS, job, keyed, refused, rule } from "./rule.js";

const SUM = "aggregate { v: sum(v) }";
const TOTALS = "aggregate { start: window.start, parts: collect(v) }";

rule(
  "results reach the next window ahead of their watermark",
  keyed(`tumbling(10ms) -> ${SUM} -> window tumbling(20ms) -> ${TOTALS}`),
  "a@1:1 b@11:2 c@21:3 w19 => 0 12",
  "w39 => 20 3",
  "lost held => nothing; nothing",
);
rule(
  "a result is stamped with its window's last millisecond",
  keyed(`session(10ms) -> ${SUM} -> window tumbling(1ms) -> ${TOTALS}`),
  "a@3:1 w12 => 12 1",
);
rule(
  "a late firing counts again downstream, while that window is open",
  keyed(`tumbling(10ms) -> allowedLateness 50ms -> ${SUM} -> window tumbling(20ms) -> ${TOTALS}`),
  "a@1:1 w9 b@2:2 w19 => 0 13",
  "c@3:4 lost => late 1",
);
rule(
  "early firings carry the same stamp",
  keyed(`tumbling(10ms) -> trigger count(1) -> ${SUM} -> window tumbling(1ms) -> ${TOTALS}`),
  "a@1:1 b@2:2 w9 => 9 13",
);
rule(
  "the end of input flushes a chain by the clock",
  byClock(`tumbling(10ms) -> ${SUM} -> window tumbling(100ms) -> ${TOTALS}`),
  "a:1 c10 b:2 end => 0 12",
);
rule(
  "count windows chain",
  keyed(`count(2) -> ${SUM} -> window count(2) -> aggregate { parts: collect(v) }`),
  "a:1 b:2 c:3 d:4 => 37",
);
refused(
  "a count window's results have no event time",
  keyed(`count(2) -> ${SUM} -> window tumbling(10ms) -> ${TOTALS}`),
);
rule(
  "late rows keep their own time in a further window",
  keyed(
    `tumbling(10ms) -> lateData tooLate -> ${IDS}`,
    `output again = tooLate -> window tumbling(100ms) -> ${BOUNDS}`,
  ),
  "w20 a@1 b@12 w99 => again 0 100 ab",
);
rule(
  "flatMap gives any number of rows, with their row's time",
  job(
    `s -> flatMap [1, 2, 3].filter(n => n <= v).map(n => { v: n }) -> window tumbling(10ms) -> ${TOTALS}`,
  ),
  "a@1:2 b@2:0 c@11:3 end => 0 12; 10 123",
);
rule(
  "one stream feeds several windows",
  job(
    `kept -> window tumbling(10ms) -> ${IDS}`,
    `stream kept = s -> filter v > 0\noutput pairs = kept -> window count(2) -> ${IDS}`,
  ),
  "a:1 b c:1 => pairs ac",
  "w9 => ac",
);
rule(
  "a union of a window and its own source waits for the results",
  job(
    `union(sums, raw) -> window tumbling(10ms) -> ${TOTALS}`,
    `stream raw = s -> map { v }\nstream sums = s -> window tumbling(10ms) -> ${SUM}`,
  ),
  "a:1 b:2 w9 => 0 123",
);
