import { expect } from "vitest";
import { BOUNDS, byClock, IDS, inBothPlans, keyed, refused, rule } from "./rule.js";

const SESSIONS = keyed(`session(10ms) -> ${BOUNDS}`);
const DYNAMIC = keyed(`session(duration(v)) -> ${BOUNDS}`);
const LENIENT = keyed(`session(10ms) -> allowedLateness 20ms -> ${BOUNDS}`);

rule(
  "sessions that touch join, and those a millisecond apart do not",
  SESSIONS,
  "a@0 b@10 c@21",
  "w30 => 0 20 ab; 21 31 c",
  "held => nothing",
);
rule(
  "a session that is gone cannot be touched",
  SESSIONS,
  "a@0 w9 => 0 10 a",
  "b@10 end => 10 20 b",
);
rule(
  "a session that grows does not fire at its old end",
  SESSIONS,
  "a@0 b@5 w13",
  "w14 => 0 15 ab",
);
rule("keys have their own sessions", SESSIONS, "a@0 y/b@5 end => 0 10 a; 5 15 b");
rule(
  "rows keep their arrival order when sessions join",
  SESSIONS,
  "a@20 b@0 c@21 d@1 e@10 end => 0 31 abcde",
);
rule(
  "so do the rows that process reads",
  keyed(`session(10ms) -> process (rows) { emit { ids: rows.map(r => r.id) } }`),
  "a@20 b@0 c@21 d@1 e@10 end => abcde",
);
rule(
  "an evictor sees joined sessions in arrival order",
  keyed(`session(10ms) -> evictor count(3) -> ${IDS}`),
  "a@20 b@0 c@21 d@1 e@10 end => cde",
);
rule(
  "first, last and ties go by arrival across sessions",
  keyed(
    `session(10ms) -> aggregate { f: first(id), l: last(id, where: v > 0), lo: minBy(id, v, where: v > 0), hi: maxBy(id, v), t: top(2, id, v) }`,
  ),
  "a@20:1 b@0:1 c@21:1 d@1:1 e@10 end => a d a a ab",
);
rule(
  "reduce has the earlier session on its left",
  keyed(`session(10ms) -> reduce (p, q) => { ...p, id: p.id + q.id } -> map { id }`),
  "a@20 b@0 c@10 end => bac",
);
rule(
  "a job's own merge has the earlier session on its left",
  keyed(
    `session(10ms) -> aggregate { ids: chain(id) }`,
    `aggregate chain(x: string): string {
  state text = ""
  add { text = text + x }
  merge(other) { text = text + "+" + other.text }
  result { return text }
}`,
  ),
  "a@20 b@0 c@10 d@25 end => b+acd",
);
rule(
  "lateness is judged after joining",
  SESSIONS,
  "a@20 w25 b@10 c@0 lost => nothing",
  "w29 => 0 30 abc",
);
rule(
  "late rows that reach no session do not join each other",
  SESSIONS,
  "a@20 w25 b@0 c@10 lost => late 1",
  "end => 10 30 ac",
);
rule(
  "a new session may overlap one that is gone",
  SESSIONS,
  "a@0 w9 => 0 10 a",
  "b@5 end => 5 15 b",
);
rule(
  "a late row fires a joined session at once, unless it moves the end past the watermark",
  LENIENT,
  "a@0 w12 => 0 10 a",
  "b@2 => 0 12 ab",
  "c@8 w16",
  "w17 => 0 18 abc",
  "w37 held => nothing",
);
rule(
  "a late row joins two sessions that have fired",
  LENIENT,
  "a@0 b@15 w24 => 0 10 a; 15 25 b",
  "c@8 => 0 25 abc",
  "end",
);
rule("a short gap never shrinks a session", DYNAMIC, "a@0:20 b@5:1 end => 0 20 ab");
rule(
  "a long gap joins any number of sessions",
  DYNAMIC,
  "a@10:1 b@20:1 c@30:1 d@0:30 end => 0 31 abcd",
);
rule(
  "a window equal to a grown session keeps its rows",
  DYNAMIC,
  "a@10:5 b@12:8 c@10:10 end => 10 20 abc",
);
inBothPlans("a gap of zero stops the job", DYNAMIC, (driver) => {
  expect(() => driver.send({ k: "x", id: "a", at: 0, v: 0, mark: null })).toThrow(
    "gap must be above zero",
  );
});
rule(
  "a purged session keeps its bounds",
  keyed(`session(10ms) -> trigger purging(count(2)) -> ${BOUNDS}`),
  "a@0 b@1 => 0 11 ab",
  "c@5 d@6 => 0 16 cd",
);
rule(
  "joining adds up the counts, and drops the excess",
  keyed(`session(10ms) -> trigger count(3) -> ${IDS}`),
  "a@0 b@0 c@20 d@20",
  "e@10 => abcde",
  "f@10 g@10",
  "h@10 => abcdefgh",
);
rule(
  "joined sessions tick at the earlier of their next ticks",
  keyed(`session(10ms) -> trigger continuous(8ms) -> ${IDS}`),
  "a@20 b@0 c@10 w7",
  "w8 => abc",
  "w24 => abc; abc",
  "w29 => abc",
  "held => nothing",
);
rule(
  "a tick capped at the old end goes on from there",
  keyed(`session(10ms) -> trigger continuous(20ms) -> ${IDS}`),
  "a@0 b@10 c@20 d@25 w9 => abcd",
  "w28",
  "w29 => abcd",
  "w34 => abcd",
);
rule(
  "sessions follow the clock",
  byClock(`session(10ms) -> ${BOUNDS}`),
  "a c9 b c18",
  "c19 => 0 19 ab",
  "held => nothing",
);
rule(
  "a gap of a millisecond works by the clock",
  byClock(`session(1ms) -> ${BOUNDS}`),
  "a b c1 => 0 1 ab",
);
refused(
  "a trigger that cannot merge is refused",
  keyed(`session(10ms) -> trigger delta(1, (p, q) => q.v - p.v) -> ${IDS}`),
);
