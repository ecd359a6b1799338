import { BOUNDS, byClock, IDS, keyed, LATE, rule, TIMING } from "./rule.js";

rule(
  "a row behind the watermark counts while its window is open",
  keyed(`tumbling(10ms) -> ${IDS}`),
  "w8 a@1",
  "w9 => a",
  "b@9 lost => late 1",
  "held => nothing",
);
rule(
  "late rows go to lateData unchanged",
  keyed(`tumbling(10ms) -> lateData tooLate -> ${IDS}`, LATE),
  "w9 a@3 => late a 3",
  "end",
);
rule(
  "within the allowed lateness each row fires again, until cleanup",
  keyed(`tumbling(10ms) -> allowedLateness 5ms -> ${IDS}`),
  "a@1 w9 => a",
  "b@2 c@3 => ab; abc",
  "w13 d@4 => abcd",
  "w14 held => nothing",
  "e@5 lost => late 1",
);
rule(
  "a window that a late row opens does fire, once",
  keyed(`tumbling(10ms) -> allowedLateness 5ms -> ${IDS}`),
  "w10 a@1 => a",
  "w14 held => nothing",
);
rule(
  "a sliding row skips its closed windows and is not late",
  keyed(`sliding(10ms, 5ms) -> lateData tooLate -> ${BOUNDS}`, LATE),
  "a@6 w9 => 0 10 a",
  "b@7 w14 => 5 15 ab",
  "lost held => nothing; nothing",
);
rule(
  "timers fire oldest first, and a late row newest first",
  keyed(`sliding(10ms, 5ms) -> allowedLateness 20ms -> ${BOUNDS}`),
  "a@6 w14 => 0 10 a; 5 15 a",
  "b@7 => 5 15 ab; 0 10 ab",
  "w29 c@8 => 5 15 abc",
  "w34 held => nothing",
);
rule(
  "overlapping windows count and purge apart",
  keyed(`sliding(10ms, 5ms) -> trigger purging(count(2)) -> ${BOUNDS}`),
  "a@1 b@6 => 0 10 ab",
  "c@11 => 5 15 bc",
  "end lost => nothing",
);
rule(
  "a row in overlapping windows is lost once, if none fires it",
  keyed(`sliding(10ms, 5ms) -> trigger count(3) -> ${BOUNDS}`),
  "a@1 b@6 w9 lost => neverFired 1",
  "w14 lost held => neverFired 2; nothing",
);
rule(
  "a window without contents does not fire",
  keyed(`tumbling(10ms) -> trigger purging(continuous(3ms)) -> ${IDS}`),
  "a@1 w3 => a",
  "w9 held => nothing",
);
rule(
  "pane.index counts firings, and pane.timing places them",
  keyed(`tumbling(10ms) -> trigger continuous(5ms) -> allowedLateness 9ms -> ${TIMING}`),
  "a@1 w12 => a 0 early; a 1 onTime",
  "b@2 => ab 2 late",
);
rule(
  "pane.timing under the default trigger",
  keyed(`tumbling(10ms) -> allowedLateness 9ms -> aggregate { timing: pane.timing }`),
  "a@1 w9 => onTime",
  "b@2 => late",
  "c@10 end => onTime",
);
rule(
  "a row's firing is early until the watermark passes the window",
  keyed(`tumbling(10ms) -> trigger count(1) -> allowedLateness 9ms -> ${TIMING}`),
  "w8 a@1 => a 0 early",
  "w9 b@1 => ab 1 late",
);
rule(
  "a count window is always on time, and numbers its firings",
  keyed(`count(2) -> ${TIMING}`),
  "a b => ab 0 onTime",
  "c d => cd 1 onTime",
);
rule(
  "so is a sliding count window",
  keyed(`count(2, 1) -> ${TIMING}`),
  "a b c => a 0 onTime; ab 1 onTime; bc 2 onTime",
);
rule(
  "emitEmpty fills a key's gaps, up to the input's last row",
  keyed(
    `tumbling(10ms, emitEmpty: true) -> aggregate { start: window.start, n: count(), top: max(v) }`,
  ),
  "a@1:4 w19 => 0 1 4; 10 0 null",
  "b@35:5 end => 20 0 null; 30 1 5",
);
rule(
  "emitEmpty stops for a key that has expired",
  keyed(`tumbling(10ms, emitEmpty: true, expireAfter: 20ms) -> ${BOUNDS}`),
  "a@1 w99 => 0 10 a; 10 20 []; 20 30 []",
  "held => nothing",
);
rule(
  "emitEmpty fills sliding windows",
  keyed(`sliding(10ms, 5ms, emitEmpty: true) -> ${BOUNDS}`),
  "a@1 w19 => -5 5 a; 0 10 a; 5 15 []; 10 20 []",
  "end",
);
rule(
  "emitEmpty fills cumulating windows",
  keyed(`cumulate(10ms, 5ms, emitEmpty: true) -> ${BOUNDS}`),
  "a@6 w24 => 0 10 a; 10 15 []; 10 20 []; 20 25 []",
);
rule(
  "emitEmpty follows the clock",
  byClock(`tumbling(10ms, emitEmpty: true) -> ${BOUNDS}`),
  "a c20 => 0 10 a; 10 20 []",
  "b end => 20 30 b",
);
rule(
  "an idle key of a count window expires, and its rows count as lost",
  keyed(`count(3, expireAfter: 10ms) -> ${IDS}`),
  "a@0 b@5 w14 lost => nothing",
  "w15 lost held => neverFired 2; nothing",
  "c@20 d@21 e@22 => cde",
);
rule(
  "a key that returns too late starts afresh without a watermark",
  keyed(`count(2, expireAfter: 10ms) -> ${IDS}`),
  "a@0 b@11",
  "c@21 => bc",
  "lost => neverFired 1",
);
rule(
  "a key expires by the clock",
  byClock(`global(expireAfter: 10ms) -> trigger count(1) -> ${IDS}`),
  "a c10 b => a; ab",
  "c21 held => nothing",
  "c => c",
);
rule(
  "allowed lateness does not keep a processing-time window",
  byClock(`tumbling(10ms) -> allowedLateness 5ms -> ${IDS}`),
  "a c10 => a",
  "held => nothing",
);
rule(
  "a late row fills an empty window that has fired",
  keyed(`tumbling(10ms, emitEmpty: true) -> allowedLateness 20ms -> ${BOUNDS}`),
  "a@1 w19 => 0 10 a; 10 20 []",
  "b@11 => 10 20 b",
  "w29 => 20 30 []",
);
rule(
  "emitEmpty goes on from a key's first row, even a late one",
  keyed(`tumbling(10ms, emitEmpty: true) -> allowedLateness 20ms -> ${BOUNDS}`),
  "w12 a@1 => 0 10 a",
  "w29 => 10 20 []; 20 30 []",
);
rule(
  "empty windows that the watermark has already passed are not made up",
  keyed(`tumbling(10ms, emitEmpty: true) -> allowedLateness 50ms -> ${BOUNDS}`),
  "w32 a@1 => 0 10 a",
  "w39 => 30 40 []",
);
rule(
  "a late row puts off its key's expiry under emitEmpty",
  keyed(`tumbling(10ms, emitEmpty: true, expireAfter: 15ms) -> allowedLateness 20ms -> ${BOUNDS}`),
  "a@1 w9 => 0 10 a",
  "b@8 => 0 10 ab",
  "w99 => 10 20 []; 20 30 []",
  "held => nothing",
);
rule(
  "emitEmpty fills the gaps of every key at the end of input",
  keyed(`tumbling(10ms, emitEmpty: true) -> aggregate { k, n: count() } -> filter k == "x"`),
  "a@1 y/b@25 end => x 1; x 0; x 0",
);
rule(
  "expiry drops a key's keyState",
  keyed("count(1, expireAfter: 10ms) -> process (rows) { keyState n = 0; n += 1; emit { n } }"),
  "a@0 b@5 => 1; 2",
  "w15 held => nothing",
  "c@20 => 1",
);
