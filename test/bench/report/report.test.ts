import { expect, test } from "vitest";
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
