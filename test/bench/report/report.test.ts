import { expect, test } from "vitest";
import type { CaseResult, Results, Standing } from "../results.js";
import { earlyAndLate } from "../service/growth.js";
import { CEILINGS } from "../setting.js";
import { chartOf } from "./chart.js";
import { verdictsOf } from "./goals.js";
import { figuresOf } from "./table.js";

const ran = (seconds: number, more = {}): Standing => ({
  variant: "only",
  runs: [{ seconds, isOverLimit: false, ...more }],
});
const stopped = (seconds: number): Standing => ran(seconds, { isOverLimit: true });
const caseOf = (standings: CaseResult["standings"], more = {}): CaseResult => ({
  standings,
  failures: [],
  ...more,
});
const resultsOf = (cases: Results["cases"]): Results => ({ rows: 100, machine: "", cases });
const verdicts = (cases: Results["cases"]): string =>
  verdictsOf(resultsOf(cases)).replace(/ +/g, " ");
const page = (cases: Results["cases"]): string => figuresOf(resultsOf(cases), "");

test.each([
  [{ duckdb: ran(8), polars: ran(6) }, "3.00× Polars", "3.00× Polars met"],
  [{ duckdb: ran(4), polars: ran(8) }, "2.00× DuckDB", "2.00× DuckDB MISSED"],
  [{ duckdb: stopped(30), polars: ran(4) }, "2.00× Polars", "2.00× Polars MISSED"],
  [{ duckdb: stopped(4), polars: ran(8) }, "over 2.00× DuckDB", "over 2.00× DuckDB undecided"],
  [{ duckdb: ran(8) }, "not measured", "not measured"],
])("%j is reported as %j", (peers, cell, verdict) => {
  const cases = { sliding: caseOf({ wdsl: ran(2), ...peers }) };
  expect(page(cases)).toContain(`| \`sliding\` | ${cell} | not measured |`);
  expect(verdicts(cases)).toContain(`\nsliding at least 3× ${verdict}`);
});

test("each of the other inputs has its own goal and columns", () => {
  const each = caseOf({ wdsl: ran(2), duckdb: ran(8), polars: ran(3) });
  const cases = {
    "meters, CSV, 3,000 keys, 320 rows": each,
    "meters, CSV, 1,000,000 keys, 2 threads, 80 rows": each,
  };
  expect(page(cases)).toContain("320 rows | 1.50× Polars | not measured |  |  |");
  expect(page(cases)).toContain("80 rows |  |  | not measured | 1.50× Polars |");
  expect(verdicts(cases)).toContain("320 rows at least 1.75× 1.50× Polars MISSED");
  expect(verdicts(cases)).toContain("80 rows at least 1.25× 1.50× Polars met");
});

test("no time counts when the outputs differed", () => {
  const standings = { wdsl: ran(2), duckdb: ran(4), polars: ran(4) };
  const cases = { tumbling: caseOf(standings, { failures: ["duckdb disagrees"] }) };
  expect(page(cases) + verdicts(cases) + chartOf(resultsOf(cases))).not.toMatch(/2\.00|NaN/);
});

const ceiling = (one: number, two: number, both: number): CaseResult =>
  caseOf({ "1 thread": ran(one), "2 threads": ran(two), "two runs": ran(both) });

test.each([
  [10, 6.25, 11, "88% met"],
  [10, 10, 10.8, "54% MISSED"],
  [4, 2, 4, "100% too short to count"],
])("%d s, %d s on 2 threads and %d s side by side are %j", (one, two, both, verdict) => {
  expect(verdicts({ "ceiling-q8": ceiling(one, two, both) })).toContain(`80% ${verdict}`);
});

test("the page gives the range of the ceiling's shares once it has them all", () => {
  const some = { "ceiling-q8": ceiling(10, 10, 12) };
  const all = Object.fromEntries(CEILINGS.map((name) => [`ceiling-${name}`, ceiling(9, 5, 9)]));
  expect(page(some)).toContain("side by side |  |  |  | not measured |");
  expect(page({ ...all, ...some })).toContain("| 60% to 90% |");
});

test("the general plan's speed is the inverse of its time against the release", () => {
  const cases = { "general against 3ad771e": caseOf({}, { figures: { ratio: 0.4 } }) };
  expect(verdicts(cases)).toContain("3ad771e at least 2× 2.50× met");
});

test("the memory of a run that was stopped meets no goal", () => {
  const wdsl = ran(30, { isOverLimit: true, peakMegabytes: 400 });
  expect(verdicts({ buffered: caseOf({ wdsl }) })).toContain("500 MB over 400 MB undecided");
});

test.each([
  [[41], 40, "1.02× met"],
  [[44], 40, "1.10× MISSED"],
  [[9], 9, "not measured"],
  [[60, 190, 200], 190, "not measured"],
])("checkpoints in %j s against %d s are %j", (times, none, verdict) => {
  const wdsl = { variant: "only", runs: times.flatMap((seconds) => ran(seconds).runs) };
  const checkpoints = caseOf({ wdsl, none: ran(none) });
  expect(verdicts({ checkpoints })).toContain(`against none at most 1.05× ${verdict}`);
});

test.each([
  [10, [10, 50, 80, 80, 80, 99, 80, 80], "1.00× met"],
  [10, [10, 20, 30, 30, 50, 60, 75, 75], "2.50× MISSED"],
  [1, [80, 80, 80, 80], "not measured"],
])("a soak of %d minutes with %j is %j", (minutes, samples, verdict) => {
  const soak = caseOf({}, { figures: { minutes, keys: 5, ...earlyAndLate(samples) } });
  expect(verdicts({ soak })).toContain(`early on at most 1.1× ${verdict}`);
});
