// Random jobs have a few keys and rows. These runs are long and wide enough to turn the stacks
// over many times, to sort by radix, and to grow every column.
import { describe, expect, test } from "vitest";
import { JobDriver, startJob } from "../support/job-driver.js";
import { loadJob, planOf } from "../support/load-job.js";
import { restored, snapshotOf } from "../support/snapshots.js";
import { seeded } from "../runtime/readers/harness.js";

const AGGREGATES = "n: count(), total: sum(x), low: min(x), first: first(x), last: last(x)";

function jobText(window, { aggregates = AGGREGATES, pieces = "" } = {}) {
  const bounds = window.startsWith("count") ? "" : "start: window.start, end: window.end,";
  return `${pieces}
    source rows { k: int, at: timestamp, x: int } eventTime(at, outOfOrder: 5ms)
    output results = rows -> keyBy k -> window ${window}
      -> aggregate { k, ${bounds} timing: pane.timing, ${aggregates} }`;
}

const strategyOf = (text) => [...planOf(text).windows.values()][0].strategy;

function* randomRows(seed, keys) {
  const random = seeded(seed);
  for (let now = -300, index = 0; index < 6000; index++) {
    if (random.below(keys) < 3)
      now += random.below(100) === 0 ? random.below(400) : random.below(4);
    const delay = random.below(8) === 0 ? random.below(120) : random.below(6);
    yield { k: random.below(keys) + (index >> 9), at: now - delay, x: random.below(1000) };
  }
}

/** Hands the job to the next definition, through a snapshot, after every so many rows. */
function results(definitions, every) {
  let job = new JobDriver(definitions[0]);
  const steps = [...randomRows(1, 4)].slice(0, 1500).map((row, index) => {
    if (index % every === every - 1) {
      job = restored(definitions[((index + 1) / every) % definitions.length], snapshotOf(job));
    }
    return job.send(row).take();
  });
  return JSON.stringify([...steps, job.end().take(), job.engine.operators[0].lost]);
}

describe.each([
  ["sliding(40ms, 5ms)", "slices"],
  ["sliding(47ms, 10ms, offset: -3ms) -> allowedLateness 35ms", "slices"],
  ["sliding(11ms, 10ms) -> allowedLateness 100ms", "slices"],
  ["cumulate(60ms, 10ms) -> allowedLateness 25ms", "slices"],
  ["session(4ms)", "sessions"],
  ["session(duration(1 + x % 30))", "sessions"],
  ["session(duration(x % 40 == 0 ? 7000 : 1 + x % 3))", "sessions"],
  ["count(7)", "count"],
  ["count(12, 3)", "slidingCount"],
  ["count(11, 4)", "slidingCount"],
  ["count(2, 1)", "slidingCount"],
])("%s", (window, strategy) => {
  test.each([3, 400])("gives the general plan's rows in its order, with %i keys", (keys) => {
    const text = jobText(window);
    expect(strategyOf(text)).toBe(strategy);
    const [fast, general] = [true, false].map((optimize) => {
      const job = startJob(text, { optimize });
      const steps = [...randomRows(keys, keys)].map((row) => job.send(row).take());
      const [operator] = job.engine.operators;
      const results = JSON.stringify([...steps, job.end().take()]);
      return { results, lost: operator.lost, slots: operator.contents.slotsInUse };
    });
    expect(general.results.length).toBeGreaterThan(40_000);
    expect(fast).toEqual(general);
  });

  test("gives the same floats, to the last bit, after any number of restores", () => {
    const { definition } = loadJob(jobText(window, { aggregates: "v: variance(x / 7)" }));
    const [plain, resumed] = [Infinity, 13].map((every) => results([definition], every));
    expect(resumed).toBe(plain);
  });

  test("can take turns with the general plan", () => {
    const both = [true, false].map((optimize) => loadJob(jobText(window), { optimize }).definition);
    expect(results(both, 17)).toBe(results([both[1]], Infinity));
  });
});

test("sessions that end by the thousand give the general plan's rows in its order", () => {
  const [fast, general] = [true, false].map((optimize) => {
    const job = startJob(jobText("session(640ms)", { aggregates: "n: count()" }), { optimize });
    const random = seeded(2);
    // Bursts, far enough apart for the timers' stretches to narrow between them.
    for (let index = 0; index < 40_000; index++) {
      const at = 300 * Math.floor(index / 2500) + random.below(4);
      job.send({ k: random.below(30_000), at, x: 0 });
    }
    return JSON.stringify(job.end().take());
  });
  expect([general.length > 1e6, fast === general]).toEqual([true, true]);
});

test.each([
  ["slices", "state a = 0", "a += x * x", "a += other.a"],
  ["slices", "state a = 0", "if x > 3 { a = x + a }", "a = other.a + a"],
  ["slices", "state a = 7", "a = greatest(a, x)", "a = greatest(other.a, a)"],
  ["grid", "state a = 7", "a += x", "a += other.a"],
  ["grid", "state a = 0", "a = x", "a = other.a"],
  ["grid", "state a = 0", "a += x", "a = greatest(a, other.a)"],
  ["grid", "state a = 0", "a += x", ""],
  ["grid", "state a = 0", "if a < 10 { a += x }", "a += other.a"],
  ["grid", "state a = 0", "a += a + x", "a += other.a"],
  ["grid", 'state a = ""', "a += string(x)", "a += other.a"],
])("an aggregate of the job's own gets %s for %s; %s; %s", (strategy, state, add, merge) => {
  const pieces = `aggregate own(x: int) {
    ${state}
    add { ${add} }
    merge(other) { ${merge} }
    result { return a }
  }`;
  const text = jobText("sliding(1m, 1s)", { aggregates: "own: own(x)", pieces });
  expect(strategyOf(text)).toBe(strategy);
});
