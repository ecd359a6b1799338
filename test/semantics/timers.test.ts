import { BOUNDS, byClock, IDS, keyed, rule, TIMING } from "./rule.js";

const ALARM = `trigger alarm() {
  onElement(e) { if e.v < 0 { deleteEventTimer(e.at) } else { setEventTimer(e.at) } }
  onEventTime(t) { return fire }
}`;
const ALARMED = keyed(`global() -> trigger alarm() -> ${IDS}`, ALARM);

rule("a timer set twice runs once", ALARMED, "a@5 b@5 w5 => ab", "w9");
rule("one deletion removes a timer that was set twice", ALARMED, "a@5 b@5 c@5:-1 w9");
rule("timers run in time order across keys", ALARMED, "a@7 y/b@3 z/c@5 w9 => b; c; a");
rule(
  "a timer that a row sets in the past waits for the next watermark",
  ALARMED,
  "w9 a@5",
  "w9",
  "w10 => a",
);
rule(
  "a trigger sees the cleanup timer, and later timers go with the window",
  keyed(`tumbling(10ms) -> trigger alarm() -> allowedLateness 5ms -> ${TIMING}`, ALARM),
  "a@5 w13 => a 0 early",
  "w14 => a 1 late",
  "held => nothing",
);
rule(
  "deleting a timer does not cancel the cleanup",
  keyed(`tumbling(10ms) -> trigger alarm() -> ${IDS}`, ALARM),
  "a@9:-1 w9 => a",
  "held => nothing",
);
rule(
  "the end of input fires open processing-time windows",
  byClock(`sliding(10ms, 5ms) -> ${BOUNDS}`),
  "a end => -5 5 a; 0 10 a",
);
rule(
  "the end of input fires processing-time sessions",
  byClock(`session(10ms) -> ${BOUNDS}`),
  "a c5 b end => 0 15 ab",
);
rule(
  "at the end of input a ticking window fires once",
  byClock(`tumbling(30ms) -> trigger continuous(10ms) -> ${IDS}`),
  "a end => a",
);
rule(
  "so does a ticking global window",
  byClock(`global() -> trigger continuous(10ms) -> ${IDS}`),
  "a end => a",
);
rule(
  "at the end of input timers run until one fires",
  byClock(
    `global() -> trigger second() -> ${IDS}`,
    `trigger second() {
  state seen = 0
  onElement(e) { setProcessingTimer(now + 5ms); setProcessingTimer(now + 10ms); setProcessingTimer(now + 15ms) }
  onProcessingTime(t) { seen += 1; if seen >= 2 { return fire } }
}`,
  ),
  "a end => a",
);
rule(
  "a timer's own follow-up runs at the end of input too",
  byClock(
    `global() -> trigger quiet() -> ${IDS}`,
    `trigger quiet() {
  state due: timestamp? = null
  onElement(e) { if due == null { setProcessingTimer(now + 10ms) }; due = now + 10ms }
  onProcessingTime(t) { let at = due ?? t; if t >= at { return fire }; setProcessingTimer(at) }
}`,
  ),
  "a c5 b end => ab",
  "lost => nothing",
);
rule(
  "the end of input runs an event-time window's pending processing timer",
  keyed(
    `tumbling(10ms) -> trigger soon() -> ${IDS}`,
    `trigger soon() {
  onElement(e) { setProcessingTimer(now + 5ms) }
  onProcessingTime(t) { return fire }
}`,
  ),
  "a end => a",
  "lost => nothing",
);
rule(
  "a window that the last watermark fires is not fired again by the clock",
  keyed(`tumbling(10ms) -> trigger any(eventTime(), continuous(5ms, time: processing)) -> ${IDS}`),
  "a end => a",
);
rule(
  "nor is a global one",
  keyed(`global() -> trigger any(endOfInput(), continuous(5ms, time: processing)) -> ${IDS}`),
  "a end => a",
);
rule(
  "timers that never fire do not hold up the end of input",
  byClock(
    `global() -> trigger restless() -> ${IDS}`,
    `trigger restless() {
  onElement(e) { setProcessingTimer(now + 5ms) }
  onProcessingTime(t) { setProcessingTimer(t + 5ms) }
}`,
  ),
  "a end lost => neverFired 1",
);
rule(
  "a window that expires at the end of input still gets its timeout",
  byClock(`global(expireAfter: 5ms) -> trigger timeout(count(9), 10ms) -> ${IDS}`),
  "a end => a",
);
rule(
  "the end of input does not fire a time window's incomplete count",
  byClock(`tumbling(10ms) -> trigger count(2) -> ${IDS}`),
  "a b c => ab",
  "end lost => neverFired 1",
);
