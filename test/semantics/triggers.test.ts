import { byClock, IDS, keyed, rule, TIMING } from "./rule.js";

const tumbling = (trigger: string, declarations = "") =>
  keyed(`tumbling(30ms) -> trigger ${trigger} -> ${IDS}`, declarations);
const global = (trigger: string, declarations = "") =>
  keyed(`global() -> trigger ${trigger} -> ${IDS}`, declarations);

rule(
  "count does not purge, and loses the window's tail",
  tumbling("count(2)"),
  "a b => ab",
  "c d => abcd",
  "e w29 lost held => neverFired 1; nothing",
);
rule(
  "purging empties the window at each firing",
  keyed(`tumbling(10ms) -> trigger purging(eventTime()) -> allowedLateness 9ms -> ${IDS}`),
  "a b w9 => ab",
  "c => c",
);
rule(
  "continuous ticks on multiples of the interval, once for each passed, over all rows",
  tumbling("continuous(10ms)"),
  "a@1 b@25 w9",
  "w10 => ab",
  "w29 => ab; ab",
  "held => nothing",
);
rule(
  "the first tick follows the first row to arrive",
  tumbling("continuous(10ms)"),
  "a@15 b@1 w19",
  "w20 => ab",
);
rule("a tick on the last millisecond fires once", tumbling("continuous(29ms)"), "a@1 end => a");
rule(
  "ticks ignore the window's offset",
  keyed(`tumbling(30ms, offset: 3ms) -> trigger continuous(10ms) -> ${IDS}`),
  "a@4 w10 => a",
);
rule(
  "a time before the epoch skips a tick",
  keyed(`tumbling(30ms, offset: -10ms) -> trigger continuous(10ms) -> ${IDS}`),
  "a@-5 w9",
  "w10 => a",
);
rule(
  "a global window does not tick for ever at the end of input",
  global("continuous(10ms)"),
  "a@1 w20 => a; a",
  "b@21 end => ab",
);
rule(
  "continuous follows the clock, and fires last at the window's end",
  byClock(`tumbling(30ms) -> trigger continuous(10ms) -> ${IDS}`),
  "a c10",
  "c11 => a",
  "b c30 => ab; ab",
  "held => nothing",
);
rule(
  "clock ticks do not loop once the clock has passed an event-time window",
  tumbling("continuous(10ms, time: processing)"),
  "a c30 => a; a; a",
  "c31 => a",
  "c40",
  "c41 => a",
);
rule(
  "clock ticks go on while an event-time window in the clock's past is open",
  tumbling("continuous(10ms, time: processing)"),
  "c100 a c111 => a",
  "b c121 => ab",
);
rule(
  "a window that ticks by the clock gets no last firing from the watermark, and counts its tail",
  tumbling("continuous(10ms, time: processing)"),
  "a c11 => a",
  "b w29 lost held => neverFired 1; nothing",
);
rule(
  "delta fires above the threshold, measured from the last firing's row",
  global("delta(5, (old, new) => new.v - old.v)"),
  "a:10 b:15",
  "c:16 => abc",
  "d:21 e:0",
  "f:22 => abcdef",
);
rule("never does not fire", global("never()"), "a end lost => neverFired 1");
rule("endOfInput fires only then", global("endOfInput()"), "a w1000 c1000 b", "end => ab");
rule(
  "any fires once if several parts do, and every part sees every row",
  global("any(count(2), count(3))"),
  "a b => ab",
  "c => abc",
  "d => abcd",
  "e",
  "f => abcdef",
);
rule(
  "any adds early firings to the window's own",
  tumbling("any(count(2), eventTime())"),
  "a b => ab",
  "c w29 => abc",
);
rule(
  "a timeout runs from the first row and resets the count",
  global("timeout(count(3), 10ms)"),
  "a c5 b c10",
  "c11 => ab",
  "c d",
  "e => abcde",
  "c99",
);
rule(
  "resetOnElement makes a timeout wait for quiet",
  global("timeout(count(9), 10ms, resetOnElement: true)"),
  "a c5 b c15",
  "c16 => ab",
);
rule(
  "clearOnTimeout: false keeps the count",
  global("timeout(count(3), 10ms, clearOnTimeout: false)"),
  "a c11 => a",
  "b c => abc",
);
rule(
  "purging inside a timeout does not purge when it runs out",
  global("timeout(purging(count(2)), 10ms)"),
  "a c11 => a",
  "b c => abc",
  "d e => de",
);
rule(
  "purging outside a timeout does",
  global("purging(timeout(count(2), 10ms))"),
  "a c11 => a",
  "held => nothing",
  "b c => bc",
);
rule(
  "a timeout spares the firing at the window's end",
  tumbling("timeout(eventTime(), 10ms)"),
  "a c11 => a",
  "w29 => a",
  "held => nothing",
);
rule(
  "it does so with allowed lateness too",
  keyed(`tumbling(30ms) -> trigger timeout(eventTime(), 10ms) -> allowedLateness 5ms -> ${TIMING}`),
  "a c11 => a 0 early",
  "w29 => a 1 onTime",
);
rule(
  "a timeout fires on any timer, cleanup included",
  tumbling("timeout(count(9), 10ms)"),
  "a w29 => a",
);
rule(
  "the end of input runs a pending timeout",
  global("purging(timeout(count(2), 10ms))"),
  "a b => ab",
  "c end => c",
  "lost => nothing",
);
rule(
  "a job's own trigger has state and timers for each window",
  tumbling(
    "everyOrEnd(2)",
    `trigger everyOrEnd(n: int) {
  state seen = 0
  onElement(e) {
    setEventTimer(window.end - 1ms)
    seen += 1
    if seen >= n { seen = 0; return fire }
  }
  onEventTime(t) { if t == window.end - 1ms { return fire } }
}`,
  ),
  "a@1 b@31",
  "c@2 => ac",
  "w59 => ac; b",
  "held => nothing",
);
rule(
  "a purge drops the rows, counts them, and keeps the trigger's state",
  global(
    "third()",
    `trigger third() {
  state seen = 0
  onElement(e) { seen += 1; if seen == 2 { return purge }; if seen == 4 { return fireAndPurge } }
}`,
  ),
  "a b lost => neverFired 2",
  "c d => cd",
);
