// Windows that keep their rows store them as values, and the general plan as objects. These runs
// are long enough to fill several pages, and to reuse what closed windows and evictors have freed.
import { describe, expect, test } from "vitest";
import { joinsInLog } from "../../compiler/plan/kept-rows.js";
import { PAGE_ROWS } from "../../runtime/engine/state/row-pages.js";
import { seeded } from "../runtime/readers/harness.js";
import { JobDriver } from "../support/job-driver.js";
import { loadJob, planOf } from "../support/load-job.js";
import { restored, snapshotOf } from "../support/snapshots.js";

const FIELDS = `k: string?, id: int, at: timestamp, on: bool, tags: [string],
  spot: { name: string, size: float? }?`;
const sourceOf = (name) => `source ${name} { ${FIELDS} } eventTime(at, outOfOrder: 15ms)`;
const jobOf = (pipeline, sources = ["a"]) =>
  `${sources.map(sourceOf).join("\n")}\noutput results = ${pipeline}`;

const ALL = "process(rows) { emit { rows } }";
const ENDS =
  "process(rows) { emit { n: rows.length, rows: rows.slice(0, 3), last: rows.slice(-3) } }";

function randomRows(count, keys) {
  const random = seeded(keys);
  return Array.from({ length: count }, (_, index) => {
    const id = random.below(keys);
    const size = random.below(3) === 0 ? null : random.below(9) / 4;
    return {
      k: id % 5 === 1 ? null : `key ${id}`,
      id,
      at: index - random.below(random.below(20) === 0 ? 90 : 15),
      on: random.below(2) === 0,
      tags: [`tag ${index}`].slice(random.below(2)),
      spot: random.below(4) === 0 ? null : { name: `spot ${id % 3}`, size },
    };
  });
}

/** Hands the job to the next definition, through a snapshot, after every so many rows. */
function resultsOf(definitions, rows, every = Infinity) {
  let job = new JobDriver(definitions[0]);
  const { sources } = job.definition;
  const steps = rows.map((row, index) => {
    if (index % every === every - 1) {
      job = restored(definitions[((index + 1) / every) % definitions.length], snapshotOf(job));
    }
    return job.sendTo(sources.at(row.on ? 0 : -1).name, row).take();
  });
  return JSON.stringify([...steps, job.end().take()]);
}

function expectSameAsGeneral(text, rows, every) {
  const [fast, general] = [true, false].map((optimize) => loadJob(text, { optimize }).definition);
  const expected = resultsOf([general], rows);
  expect(expected).toContain("{");
  expect(resultsOf([fast], rows) === expected).toBe(true);
  expect(resultsOf([fast, fast, general], rows, every) === expected).toBe(true);
}

function storeOf(text) {
  const [plan] = planOf(text).windows.values();
  if (joinsInLog(plan)) return "a join's log";
  return plan.logsRows ? "a log" : plan.packsRows ? "chains" : "objects";
}

const JOIN = "keyBy id: a.id == b.id -> window";

describe.each([
  ["a log", `a -> keyBy k -> window tumbling(50ms) -> ${ALL}`],
  ["a log", `a -> keyBy on, name: spot?.name, id -> window sliding(90ms, 30ms) -> ${ALL}`],
  ["a log", `a -> map id -> keyBy id: row -> window tumbling(50ms) -> ${ALL}`],
  [
    "a log",
    "a -> keyBy k -> window tumbling(50ms) -> evictor count(2) -> aggregate { k: last(k) }",
  ],
  ["objects", `a -> keyBy k -> window sliding(50ms, 10ms) -> ${ENDS}`],
  ["chains", `a -> keyBy k -> window count(9) -> ${ALL}`],
  ["chains", `a -> keyBy k -> window count(10, 3) -> ${ALL}`],
  ["chains", `a -> keyBy id -> window count(40, 1) -> ${ENDS}`],
  ["chains", `a -> keyBy k -> window session(5ms) -> ${ALL}`],
  ["chains", `a -> keyBy k -> window session(7ms) -> allowedLateness 80ms -> ${ALL}`],
  [
    "chains",
    `a -> keyBy id -> window session(6ms) -> trigger count(1) -> evictor time(90ms) -> ${ALL}`,
  ],
  ["chains", `a -> keyBy k -> window tumbling(150ms) -> allowedLateness 50ms -> ${ALL}`],
  [
    "chains",
    `a -> keyBy k -> window tumbling(60ms) -> evictor count(3, after: true) -> allowedLateness 50ms -> ${ALL}`,
  ],
  ["chains", `a -> keyBy k, on -> window global() -> trigger count(2) -> ${ENDS}`],
  ["chains", `join(a, b) -> ${JOIN} session(5ms) -> ${ALL}`],
  ["a log", `join(a, b) -> ${JOIN} tumbling(40ms) -> evictor count(4) -> ${ALL}`],
  ["a join's log", `join(a, b) -> ${JOIN} tumbling(20ms) -> ${ALL}`],
  ["a join's log", `join(a, b, kind: left) -> ${JOIN} sliding(20ms, 10ms) -> map { a, b }`],
  [
    "a join's log",
    `join(a, b, kind: left) -> ${JOIN} tumbling(20ms) -> aggregate { all: collect(row) }`,
  ],
  [
    "a join's log",
    `join(a, b, kind: left) -> ${JOIN} tumbling(20ms) -> aggregate { n: count(), b: last(b) }`,
  ],
  ["a join's log", `join(a, b) -> ${JOIN} tumbling(20ms) -> aggregate { n: count(), a: first(a) }`],
  [
    "a join's log",
    `join(a, b) -> keyBy id: a.id % 2 == b.id, k -> window tumbling(90ms) -> aggregate { n: count() }`,
  ],
])("%s in %s", (store, pipeline) => {
  const text = jobOf(pipeline, pipeline.startsWith("join") ? ["a", "b"] : ["a"]);

  test.each([3, 30])(
    "gives the general plan's results, through snapshots, with %i keys",
    (keys) => {
      expect(storeOf(text)).toBe(store);
      expectSameAsGeneral(text, randomRows(1200, keys), 97);
    },
  );
});

test.each([
  `a -> keyBy k -> window tumbling(1h) -> ${ALL}`,
  `a -> keyBy k -> window session(1h) -> ${ALL}`,
  `join(a, b, kind: left) -> ${JOIN} tumbling(1h) -> map { a, b }`,
])("rows that fill several pages give the general plan's results in %s", (pipeline) => {
  const text = jobOf(pipeline, pipeline.startsWith("join") ? ["a", "b"] : ["a"]);
  expectSameAsGeneral(text, randomRows(2.25 * PAGE_ROWS, PAGE_ROWS), 2.125 * PAGE_ROWS);
});

test("a join's checkpoint holds each key's rows whole, and in the order that they came", () => {
  const text = jobOf(`join(a, b) -> ${JOIN} tumbling(1h) -> aggregate { n: count() }`, ["a", "b"]);
  const [fast, general] = [true, false].map((optimize) => {
    const job = new JobDriver(loadJob(text, { optimize }).definition);
    for (const row of randomRows(200, 7).slice(90)) job.sendTo(row.on ? "a" : "b", row);
    const saved = [];
    job.engine.operators[0].snapshot((entry) => saved.push(JSON.stringify(entry.slice(0, 5))));
    return saved;
  });
  expect([fast.length, fast]).toEqual([7, general]);
});
