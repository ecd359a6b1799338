import { afterEach, describe, expect, test, vi } from "vitest";
import { RowError } from "../../runtime/index.js";
import { loadJob } from "../support/load-job.js";

const collecting = loadJob(`
  source s { at: timestamp, n: int, x: float?, tags: [{ name: string }]? } eventTime(at)
  output o = s -> window sliding(2s, 1s) -> process (rows) { emit { rows } }`);
const timed = loadJob(`source s { n: int } processingTime
  output o = s -> window tumbling(1s) -> aggregate { total: sum(n) * 2 }`);

function start(module, options?) {
  const rows = [];
  return { rows, job: module.createJob({ o: (row) => rows.push(row) }, options) };
}

afterEach(() => vi.useRealTimers());

describe("rows", () => {
  test.each([
    [null, "s: the row must be an object, not null"],
    [{ at: NaN, n: 1 }, "s: field at must be a time in whole epoch milliseconds, not NaN"],
    [{ at: new Date(), n: 1 }, "not a Date"],
    [{ at: 9e15, n: 1 }, "field at"],
    [{ at: 9000 }, "field n is missing"],
    [{ at: 9000, n: 1.5 }, "field n must be a whole number"],
    [{ at: 9000, n: 2 ** 53 }, "field n must be a whole number"],
    [{ at: 9000, n: 1, x: "1" }, 'field x must be a finite number, not "1"'],
    [{ at: 9000, n: 1, tags: [{ name: "" }, { name: 1 }] }, "field tags[1].name must be a string"],
  ])("%j is refused, and changes nothing", (row, message) => {
    const { job, rows } = start(collecting);
    expect(() => job.push("s", row)).toThrow(message);
    expect(() => job.push("s", row)).toThrow(RowError);
    job.push("s", { at: 0, n: 1, x: undefined, other: 1 });
    job.end();
    expect(rows).toEqual(Array(2).fill({ rows: [{ at: 0, n: 1, x: null, tags: null }] }));
  });

  test("changing a pushed row or a result changes nothing in the job", () => {
    const { job, rows } = start(collecting);
    const row = { at: 0, n: 1, tags: [{ name: "a" }] };
    job.push("s", row);
    row.tags[0].name = "pushed";
    job.advanceWatermark("s", 999);
    rows[0].rows[0].tags[0].name = "received";
    job.end();
    expect(rows[1].rows[0].tags).toEqual([{ name: "a" }]);
  });

  test("names that every object inherits are ordinary", () => {
    const module = loadJob(`source s { __proto__: { a: int }, constructor: string? }
      output toString = s -> filter true`);
    expect(() => module.createJob({})).toThrow('output "toString" needs a function');
    const texts = [];
    const job = module.createJob({ toString: (row) => texts.push(JSON.stringify(row)) });
    job.push("s", JSON.parse('{"__proto__":{"a":1}}'));
    expect(texts).toEqual(['{"__proto__":{"a":1},"constructor":null}']);
  });
});

test("wrong calls say what is wrong", () => {
  const { job } = start(timed);
  expect(() => job.push("t", {})).toThrow('no source "t"; it has s');
  expect(() => job.advanceWatermark("s", 1)).toThrow("no eventTime");
  expect(() => job.advanceClock(1)).toThrow("follows the real clock");
  expect(() => start(timed, { now: NaN })).toThrow("now must be");
  job.end();
  job.end();
  expect(() => job.push("s", { n: 1 })).toThrow("cannot call push after the job has ended");
});

test("a receiver cannot push, and its exception fails the job", () => {
  const job = timed.createJob({ o: () => job.push("s", { n: 1 }) }, { now: 0 });
  job.push("s", { n: 1 });
  expect(() => job.advanceClock(1000)).toThrow("from one of the job's own receivers");
  expect(() => job.end()).toThrow("after the job has failed");
});

describe("the clock", () => {
  test("is moved by hand when `now` is given", () => {
    const { job, rows } = start(timed, { now: 0 });
    expect(job.nextWakeUp).toBe(Infinity);
    job.push("s", { n: 1 });
    expect(job.nextWakeUp).toBe(1000);
    job.advanceClock(999);
    expect(rows).toEqual([]);
    job.advanceClock(1000);
    expect(rows).toEqual([{ total: 2 }]);
  });

  test.each([
    ["end", [{ total: 2 }, { total: 4 }]],
    ["close", [{ total: 2 }]],
  ])("is real otherwise, and %s stops its timer", (stop, expected) => {
    vi.useFakeTimers({ now: 0 });
    const { job, rows } = start(timed);
    job.push("s", { n: 1 });
    vi.advanceTimersByTime(1000);
    expect([rows, vi.getTimerCount()]).toEqual([[{ total: 2 }], 0]);
    job.push("s", { n: 2 });
    job[stop]();
    expect([rows, vi.getTimerCount()]).toEqual([expected, 0]);
  });

  test("gives a timer's failure to onError", () => {
    vi.useFakeTimers({ now: 0 });
    const onError = vi.fn();
    start(timed, { onError }).job.push("s", { n: 2 ** 52 });
    vi.advanceTimersByTime(1000);
    expect(onError.mock.calls[0][0].place).toMatch(/^job.wdsl:2:/);
  });
});
