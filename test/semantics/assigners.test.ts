import { BOUNDS, byClock, IDS, keyed, LATE, refused, rule } from "./rule.js";

rule(
  "a window holds its start but not its end, and fires at its last millisecond",
  keyed(`tumbling(10ms) -> ${BOUNDS}`),
  "a@0 b@9 c@10 w8",
  "w9 => 0 10 ab",
  "w18",
  "w19 => 10 20 c",
  "held => nothing",
);
rule(
  "starts round down before the epoch",
  keyed(`tumbling(10ms) -> ${BOUNDS}`),
  "a@-1 b@-10 c@-11",
  "end => -20 -10 c; -10 0 ab",
);
rule(
  "an offset shifts the grid",
  keyed(`tumbling(10ms, offset: 3ms) -> ${BOUNDS}`),
  "a@2 b@3 end => -7 3 a; 3 13 b",
);
rule(
  "an offset may be negative",
  keyed(`sliding(10ms, 5ms, offset: -2ms) -> ${BOUNDS}`),
  "a@3 end => -2 8 a; 3 13 a",
);
rule(
  "windows without rows give nothing",
  keyed(`sliding(20ms, 10ms) -> ${BOUNDS}`),
  "a@0 b@100 end => -10 10 a; 0 20 a; 90 110 b; 100 120 b",
);
rule(
  "the slide need not divide the size",
  keyed(`sliding(10ms, 4ms) -> ${BOUNDS}`),
  "a@1 b@2 c@5 end => -8 2 a; -4 6 abc; 0 10 abc; 4 14 c",
);
rule(
  "a row in a hole between windows is late only once the watermark reaches it",
  keyed(`sliding(5ms, 10ms) -> lateData tooLate -> ${BOUNDS}`, LATE),
  "a@4 b@5",
  "w7 => 0 5 a",
  "c@8",
  "d@7 => late d 7",
  "lost => late 1, inNoWindow 2",
);
rule(
  "processing time goes by the clock, and fires once it reads the end",
  byClock(`tumbling(10ms) -> ${BOUNDS}`),
  "a@50 c9 b@70",
  "c10 => 0 10 ab",
  "held => nothing",
);
rule(
  "sliding windows follow the clock too",
  byClock(`sliding(10ms, 5ms) -> ${BOUNDS}`),
  "a",
  "c5 => -5 5 a",
  "b c20 => 0 10 ab; 5 15 b",
);
rule(
  "`time: processing` ignores the watermark",
  keyed(`tumbling(10ms, time: processing) -> ${BOUNDS}`),
  "a@50 w100 b@1",
  "c10 => 0 10 ab",
);
rule(
  "a global window never fires by itself",
  keyed(`global() -> ${IDS}`),
  "a w100 b c100 end",
  "lost => neverFired 2",
);
rule(
  "a count window purges, counts for each key, and loses its remainder",
  keyed(`count(2) -> ${IDS}`, "", ""),
  "a y/b",
  "c => ac",
  "d e => de",
  "f end",
  "lost => neverFired 2",
);
rule(
  "a full count window leaves nothing",
  keyed(`count(2) -> ${IDS}`),
  "a b => ab",
  "held => nothing",
);
rule(
  "a sliding count window starts partly filled",
  keyed(`count(3, 2) -> ${IDS}`),
  "a b => ab",
  "c d => bcd",
  "e f => def",
  "g end",
  "lost => neverFired 1",
);
rule("no row is late for a count window", keyed(`count(2) -> ${IDS}`), "w100 a@1 b@2 => ab");
rule(
  "a cumulating window grows by steps",
  keyed(`cumulate(30ms, 10ms) -> ${BOUNDS}`),
  "a@1 b@10 w19 => 0 10 a; 0 20 ab",
  "c@2 d@30 w29 => 0 30 abc",
  "end => 30 40 d; 30 50 d; 30 60 d",
);
rule(
  "a job's own assigner gives any number of windows",
  keyed(
    `around(5ms) -> ${BOUNDS}`,
    `assigner around(reach: duration) {
  assign(e, t) { if e.v > 0 { emit { start: t - reach, end: t }; emit { start: t, end: t + reach } } }
}`,
  ),
  "a@10:1 b@15:1 c@12:0",
  "w14 => 5 10 a; 10 15 ab",
  "w19 => 15 20 b",
  "d@1:1 lost held => late 1, inNoWindow 1; nothing",
);

for (const [name, unit, at, start, end] of [
  [
    "a day has 23 hours in spring",
    "day",
    "2024-03-31T12:00Z",
    "2024-03-30T23:00Z",
    "2024-03-31T22:00Z",
  ],
  [
    "a day has 25 hours in autumn",
    "day",
    "2024-10-27T22:30Z",
    "2024-10-26T22:00Z",
    "2024-10-27T23:00Z",
  ],
  [
    "a week starts on Monday",
    "week",
    "2024-03-31T12:00Z",
    "2024-03-24T23:00Z",
    "2024-03-31T22:00Z",
  ],
  [
    "a month knows leap years",
    "month",
    "2024-02-29T12:00Z",
    "2024-01-31T23:00Z",
    "2024-02-29T23:00Z",
  ],
  [
    "a year starts at local midnight",
    "year",
    "2023-12-31T23:00Z",
    "2023-12-31T23:00Z",
    "2024-12-31T23:00Z",
  ],
]) {
  const [time, from, to] = [at, start, end].map(Date.parse);
  rule(
    name,
    keyed(`calendar(${unit}, zone: "Europe/Berlin") -> ${BOUNDS}`),
    `a@${time} b@${from} c@${to - 1} d@${to} w${to - 2}`,
    `w${to - 1} => ${from} ${to} abc`,
  );
}

for (const window of [
  "tumbling(0ms)",
  "tumbling(10ms, offset: 10ms)",
  "sliding(10ms, 5ms, offset: -5ms)",
  "sliding(0ms, 5ms)",
  "sliding(5ms, 0ms)",
  "session(0ms)",
  "count(0)",
]) {
  refused(`${window} is refused`, keyed(`${window} -> ${IDS}`));
}
refused("a time window needs a time", keyed(`tumbling(10ms) -> ${IDS}`, "", ""), "no-time");
