import { expect, test } from "vitest";
import { earlyAndLate } from "../service/growth.js";
import { figuresOf } from "./tables.js";

const ran = (seconds, more = {}) => ({
  variant: "only",
  runs: [{ seconds, isOverLimit: false, ...more }],
});

function report(peers, failures = []) {
  const standings = { wc: ran(0.1), wdsl: ran(2), ...peers };
  return figuresOf({ rows: 100, machine: "", cases: { tumbling: { standings, failures } } }, "");
}

test.each([
  [{ duckdb: ran(4) }, "DuckDB | at least 1.5× | 2.00× | met"],
  [{ duckdb: ran(1) }, "0.50× | **missed**"],
  [{ duckdb: ran(1) }, "- tumbling: wdsl has 0.50× the speed of DuckDB"],
  [{ flink: ran(20, { workSeconds: 8 }) }, "Flink | at least 5× | 4.00× | **missed**"],
  [{ duckdb: ran(4), flink: ran(12) }, "| tumbling | 2.00×, 6.00× |  |"],
  [{ duckdb: ran(4, { isOverLimit: true }) }, "over 2.00× | met"],
  [{ duckdb: ran(2, { isOverLimit: true }) }, "over 1.00× | undecided"],
])("%j is reported as %j", (peers, expected) => {
  expect(report(peers)).toContain(expected);
});

test("no time counts when the outputs differed", () => {
  const text = report({ duckdb: ran(4) }, ["duckdb disagrees"]);
  expect(text).not.toMatch(/2\.00|4\.00/);
  expect(text).toContain("Left out");
});

const reportOf = (cases) => figuresOf({ rows: 100, machine: "", cases }, "");

test.each([
  [41, 40, "1.02× | met"],
  [44, 40, "1.10× | **missed**"],
  [9, 9, " | not measured"],
])("checkpoints in %d s against %d s are %j", (wdsl, none, verdict) => {
  const checkpoints = { standings: { wdsl: ran(wdsl), none: ran(none) }, failures: [] };
  expect(reportOf({ checkpoints })).toContain(`against none | at most 1.05× | ${verdict}`);
});

test("checkpoints' runs that differ widely among themselves show nothing", () => {
  const wdsl = { variant: "only", runs: [60, 190, 200].map((seconds) => ({ seconds })) };
  const checkpoints = { standings: { wdsl, none: ran(190) }, failures: [] };
  expect(reportOf({ checkpoints })).toContain("against none | at most 1.05× |  | not measured");
});

test.each([
  [10, [10, 50, 80, 80, 80, 99, 80, 80], "1.00× | met"],
  [10, [10, 20, 30, 30, 50, 60, 75, 75], "2.50× | **missed**"],
  [1, [80, 80, 80, 80], " | not measured"],
])("a soak of %d minutes with %j is %j", (minutes, samples, verdict) => {
  const figures = { minutes, keys: 5, ...earlyAndLate(samples) };
  const soak = { standings: {}, failures: [], figures };
  expect(reportOf({ soak })).toContain(`early on | at most 1.1× | ${verdict}`);
});
