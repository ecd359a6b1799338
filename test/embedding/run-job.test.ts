import { afterEach, expect, test, vi } from "vitest";
import { loadJob } from "../support/load-job.js";

const merged = loadJob(`
  source a { at: timestamp, n: int } eventTime(at)
  source b { at: timestamp, n: int } eventTime(at)
  output o = union(a, b) -> map { n: n * 2 }`);
const timed = loadJob(`source s { n: int } processingTime
  output o = s -> window tumbling(1s) -> aggregate { total: sum(n) }`);

const at = (...times) => times.map((at) => ({ at, n: at }));
const silence = () => new Promise(() => {});

async function* slowly(rows, then = () => {}) {
  yield* rows;
  await then();
}

async function all(run, seen = []) {
  for await (const { row } of run) seen.push(row.n / 2);
  return seen;
}

afterEach(() => vi.useRealTimers());

test("inputs are merged by event time", async () => {
  const run = merged.runJob({ a: slowly(at(1, 4, 5)), b: at(2, 3, 6) }, { now: 0 });
  expect(await all(run)).toEqual([1, 2, 3, 4, 5, 6]);
});

test("a silent input holds the others back for a second", async () => {
  vi.useFakeTimers({ now: 0 });
  const seen = [];
  const run = merged.runJob({ a: slowly([], silence), b: at(1, 2) });
  const finished = all(run, seen);
  await vi.advanceTimersByTimeAsync(999);
  expect(seen).toEqual([]);
  await vi.advanceTimersByTimeAsync(10);
  expect(seen).toEqual([1, 2]);
  await run.return();
  await finished;
});

test("timers fire while the input is silent, and leaving stops them", async () => {
  vi.useFakeTimers({ now: 0 });
  const run = timed.runJob({ s: slowly([{ n: 1 }, { n: 2 }], silence) });
  const first = run.next();
  await vi.advanceTimersByTimeAsync(1000);
  expect((await first).value).toEqual({ output: "o", row: { total: 3 } });
  await run.return();
  expect(vi.getTimerCount()).toBe(0);
});

test("rows are read only on demand, and an early exit closes every input", async () => {
  let [read, closed] = [0, 0];
  async function* endless() {
    try {
      for (;;) yield { at: ++read, n: 1 };
    } finally {
      closed++;
    }
  }
  for await (const { output } of merged.runJob({ a: endless(), b: endless() }, { now: 0 })) {
    if (output === "o") break;
  }
  expect({ read, closed }).toEqual({ read: 2, closed: 2 });
});

test.each([
  [[...at(1), { at: 2 }], /field n is missing.*\(row 2 of a\)/],
  [[...at(1), { at: 2, n: 2 ** 52 }], /job.wdsl:4:.*\(row 2 of a\)/],
  [slowly(at(1), () => Promise.reject(new Error("cut off"))), /cut off/],
])("a failure comes after the results before it: %#", async (a, message) => {
  const seen = [];
  await expect(all(merged.runJob({ a, b: [] }), seen)).rejects.toThrow(message);
  expect(seen).toEqual([1]);
});

test("a missing input is refused at once", () => {
  expect(() => merged.runJob({ a: [] })).toThrow('source "b" needs an iterable');
});

test("lost rows are counted", async () => {
  const run = loadJob(`source s { at: timestamp, n: int } eventTime(at)
    output o = s -> window tumbling(1s) -> aggregate { n: count() * 2 }`).runJob({
    s: at(5000, 1),
  });
  expect([await all(run), run.lostRows.late]).toEqual([[1], 1]);
});

test("an input that never pauses lets one that waits on the event loop be heard", async () => {
  const { runJob } = loadJob(`source a { n: int } processingTime
    source b { n: int } processingTime
    output o = union(a, b) -> map { n }`);
  function* a() {
    for (;;) yield { n: 0 };
  }
  async function* b() {
    yield await new Promise((resolve) => setImmediate(resolve, { n: 1 }));
  }
  const run = runJob({ a: a(), b: b() });
  let result;
  do result = (await run.next()).value;
  while (result.row.n === 0);
  await run.return();
  expect(result.row).toEqual({ n: 1 });
});
