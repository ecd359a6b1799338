// Shapes of job that the random ones lack, on the rows of a random one.
import { expect, test, vi } from "vitest";
import { randomCase } from "../support/random-jobs/index.js";
import { compareWithFlink } from "./support/differential.js";

const ROWS = "process (rows) { emit { start: window.start, end: window.end, rows } }";
const LAST_THREE = "evictor lastThree() { after(rows) { return rows.slice(-3).reverse() } }";

const JOBS = [
  // Rows that are not records, and rows that are null.
  `output o = events -> map x -> window tumbling(9ms) -> ${ROWS}`,
  `output o = events -> map tag -> window session(3ms) -> evictor count(3) -> ${ROWS}`,
  `output o = events -> map x -> window tumbling(9ms) -> reduce (a, b) => a + b -> map { v: row }`,
  `output o = events -> map x -> window session(2ms) -> aggregate { n: count(), v: collect(row) }`,
  `output o = events -> map n -> window count(3) -> reduce (a, b) => a - b -> map { v: row }`,
  `output o = events -> map [n, g] -> window count(3) -> reduce (a, b) => a.concat(b) -> map { v: row }`,
  `output o = events -> flatMap [n, null] -> filter row != null -> window count(4) -> aggregate { v: sum(row) }`,
  `stream w = events -> map tag -> window tumbling(2ms) -> lateData late -> ${ROWS}
   output o = w
   output p = late -> map { v: row }`,
  `${LAST_THREE}
   output o = events -> map g -> window tumbling(20ms) -> trigger count(2) -> evictor lastThree() -> ${ROWS}`,
  // Keys that Java's equality tells apart, and a nested narrowing.
  `output o = events -> keyBy z: (x ?? 0.0) * 0.0 / (n % 2) -> window count(2) -> aggregate { z, v: collect(id) }`,
  `output o = events -> map { r: on ? { x, tag } : null } -> filter r != null && r.x != null -> map { v: r.x + 1, row }`,
  // A job's names where the generated code has its own.
  `stream io = events -> map { \`class\`: k, key: g, context: n, out: id, accumulator: x, elements: on }
   stream context = io -> filter elements
   stream row2 = context -> flatMap [row, row].filter(io => io.out > 0)
   output duration = row2 -> keyBy \`class\`, key -> window tumbling(9ms)
     -> aggregate { \`class\`, key, add: sum(context), merge: first(out), arrivals: last(accumulator), getResult: count() }
     -> process (elements) {
          state \`state\` = 0
          keyState \`keyState\` = ""
          let out = elements.add
          \`keyState\` += "x"
          if out > 5 { return }
          emit { \`class\`, key, elements, out, a: \`state\`, b: \`keyState\`, c: pane.index }
        }`,
  // A trigger may delete a timer at the time of the window's cleanup, or of another part's timer.
  `trigger fickle() {
     onElement(e) {
       setEventTimer(window.end - 1ms)
       if e.n > 1 { deleteEventTimer(window.end - 1ms) }
     }
   }
   output o = events -> window tumbling(9ms) -> trigger any(eventTime(), fickle()) -> aggregate { start: window.start, end: window.end, v: count() }`,
  // Sessions merge a trigger's state earliest first.
  `trigger digest() {
     state hash = 1
     onElement(e) { hash = (hash * 3 + e.id) % 7; if hash < 3 { return fire } }
     onMerge(other) { hash = (hash * 5 + other.hash) % 7 }
   }
   output o = events -> window session(2ms) -> trigger digest() -> allowedLateness 50ms -> aggregate { start: window.start, end: window.end, v: collect(id), i: pane.index }`,
  // A long gap joins many sessions at once, and this reduce shows how they are grouped.
  `output o = events -> window session(id % 11 == 0 ? 20ms : 1ms) -> allowedLateness 50ms
     -> reduce (a, b) => { ...a, id: (a.id * 31 + b.id) % 1000003 }`,
  // Node takes a zone's name in any case.
  `output o = events -> window calendar(day, zone: "europe/berlin") -> ${ROWS}`,
  // Expiry takes the rows, the trigger's count and the function's state.
  `output o = events -> keyBy k -> window count(3, 2, expireAfter: 3ms) -> process (rows) {
     keyState seen = 0
     seen += 1
     emit { k, seen, i: pane.index, ids: rows.map(r => r.id) }
   }`,
];

const SOURCE = `source events { k: string, g: int, tag: string?, on: bool, at: timestamp, n: int, x: float?, id: int } eventTime(at, outOfOrder: 2ms)`;

test("odd rows, keys, names and triggers give the same rows on Flink and on Node", async () => {
  // These jobs are fixed, so a longer run of the random ones must not ask for more.
  vi.stubEnv("WDSL_SEEDS", undefined);
  vi.stubEnv("WDSL_FIRST_SEED", undefined);
  const steps = Array.from({ length: 120 }, (_, id) => {
    const [at, n] = [id + ((id * id) % 11) * (id % 3 ? 1 : -1), ((id * 7) % 9) - 3];
    const row = { k: "abc"[id % 3], g: id % 4, on: id % 5 > 1, at, n, id };
    const nullable = { tag: id % 4 ? `t${id % 7}` : null, x: id % 6 ? n / 2 : null };
    return { source: "events", row: { ...row, ...nullable } };
  });
  const { description } = randomCase(0);
  const plain = { contains: [], dependsOnKeyOrder: false, dependsOnSourceOrder: false };
  const draw = (seed) => ({
    seed,
    text: `${SOURCE}\n${JOBS[seed]}`,
    inputs: { events: steps.map(({ row }) => row) },
    steps,
    description: { ...description, ...plain },
  });
  const tally = await compareWithFlink({ usualSeeds: JOBS.length, draw });
  tally.report("Odd pipelines");
  expect(tally.counts["jobs on embedded Flink:"]).toBe(JOBS.length);
});
