import { describe, expect, it } from "vitest";
import { pipelineCatalogue } from "../../../language/diagnostics/catalogue/pipelines.js";
import { samples } from "./samples.js";
import { analyzeText, jobOf, READINGS } from "./support.js";

describe("the samples", () => {
  it.each(Object.entries(samples))("%s is reported alone", (code, text) => {
    const { codes, diagnostics, program, rendered } = analyzeText(text);
    expect(codes, rendered).toEqual([code]);
    expect(diagnostics[0].hint).toBeTruthy();
    expect(program === undefined).toBe(diagnostics[0].severity === "error");
  });

  it("are worded as reviewed", async () => {
    const shown = Object.values(samples).map((text) => analyzeText(text).rendered);
    await expect(`${shown.join("\n\n")}\n`).toMatchFileSnapshot("diagnostics.txt");
  });

  it("cover every code", () => {
    expect(Object.keys(samples).sort()).toEqual(Object.keys(pipelineCatalogue).sort());
  });
});

describe("one mistake, one report", () => {
  const count = "aggregate { n: count() }";
  it.each([
    ["setting-out-of-range", `window tumbling(0s) -> ${count}`],
    ["setting-out-of-range", `window session(-1s) -> ${count}`],
    ["setting-out-of-range", `window count(3, 0) -> ${count}`],
    ["setting-out-of-range", `window tumbling(1m) -> allowedLateness -1s -> ${count}`],
    ["setting-out-of-range", `window tumbling(1m) -> trigger continuous(0s) -> ${count}`],
    ["setting-out-of-range", `window tumbling(1m) -> evictor count(0) -> ${count}`],
    ["setting-out-of-range", "window tumbling(1m) -> aggregate { t: top(0, sensor, n) }"],
    ["expected-constant", "window tumbling(1m) -> aggregate { t: percentile(temp, n) }"],
    ["invalid-offset", `window tumbling(1m, offset: -1m) -> ${count}`],
    ["trigger-window-mismatch", `window tumbling(1m) -> trigger endOfInput() -> ${count}`],
    [
      "cannot-merge",
      `window session(1m) -> trigger any(eventTime(), delta(1, (a, b) => b.n - a.n)) -> ${count}`,
    ],
    ["no-time", `window count(5) -> ${count} -> window tumbling(1m) -> ${count}`],
    ["stage-order", `window tumbling(1m) -> ${count} -> allowedLateness 1s`],
    ["missing-window", `keyBy n -> window tumbling(1m) -> ${count} -> keyBy n`],
    ["borrowed-name", `groupBy sensor -> window tumbling(1m) -> aggregate { sensor }`],
    ["borrowed-name", "window tumbling(1m) -> aggregate { m: mean(temp) } -> filter m > 1"],
    ["borrowed-name", `window TumblingEventTimeWindows.of(1m) -> ${count}`],
    ["borrowed-name", "window tumbling(1m) -> apply f"],
    ["unknown-name", "keyBy sensr -> window tumbling(1m) -> aggregate { sensor, m: max(temp) }"],
    [
      "unknown-name",
      "map tmp -> keyBy a -> window count(5) -> trigger delta(1, (a, b) => a.x) -> evictor time(1s) -> aggregate { m: max(x) }",
    ],
  ])("%s: %s", (code, stages) => {
    const { codes, rendered } = analyzeText(jobOf(stages));
    expect(codes, rendered).toEqual([code]);
  });

  it.each([
    [
      "circular-declaration",
      "fn f(x: int): int { return g(x) }\nfn g(x: int): int { return f(x) }",
    ],
    ["circular-declaration", "const a = b + 1\nconst b = a"],
    ["unknown-name", "const a = missing\nconst b = a + 1"],
    [
      "unknown-name",
      "trigger unused(n: int) { state left = n; onElement(e) { if e.any > lft { return fire } } }",
    ],
  ])("%s: %s", (code, declarations) => {
    const { codes, rendered } = analyzeText(`${READINGS}${declarations}\noutput o = readings`);
    expect(codes, rendered).toEqual([code]);
  });

  it("says nothing of uses of a declaration that did not parse", () => {
    const text = jobOf(
      "window tumbling(limit) -> trigger t() -> aggregate { n: a(n) }",
      "const limit = 1 2\ntrigger t(1) {}\naggregate a(1) {}",
    );
    expect(
      analyzeText(text).diagnostics.filter(({ span }) => span.start > text.indexOf("output")),
    ).toEqual([]);
  });
});

it.each([
  ["window count(2) -> aggregate { c: count(), m: c * 2 }", "-> map { ...row"],
  ["window count(2) -> aggregate { n: count(), m: n * 2 }", "-> map { ...row"],
  ["map { a: temp * 2, b: a + 1 }", "-> map { ...row"],
  ["window count(2) -> aggregate minBy(row, temp)", "-> filter row != null"],
  ["window count(2) -> aggregate { c: count }", "`count(…)`"],
  ["window count(2) -> process (rows) { return rows }", "`emit`"],
  ['keyBy "sensor" -> window count(2) -> aggregate { c: count() }', "`keyBy sensor`"],
  ['window tumbling("1m") -> aggregate { c: count() }', "without quotes"],
  ["map { a: row, b: row } -> filter temp > 1", "`a.temp` or `b.temp`"],
  ["map { a: Math.round(temp) }", "`round(x)`"],
  ["map { a: `${sensor}!` }", "build a string"],
])("shows the way forward from %s", (stages, advice) => {
  const hints = analyzeText(jobOf(stages)).diagnostics.map(({ hint }) => hint);
  expect(hints).toEqual([expect.stringContaining(advice)]);
});

it("reports several mistakes in the order of the text", () => {
  const text = jobOf(
    "keyBy sensr -> window sliding(1m) -> evictor cont(5) -> aggregate { s: sum(sensor) }",
  );
  expect(analyzeText(text).codes).toEqual([
    "unknown-name",
    "missing-argument",
    "unknown-piece",
    "unsuitable-argument",
  ]);
});

it("points at a piece's definition and at its use", () => {
  const evictor = "evictor wet() { before(rows) { return rows.filter(r => r.rain > 0) } }";
  const text = jobOf("window tumbling(1m) -> evictor wet() -> aggregate { n: count() }", evictor);
  const [{ span, related }] = analyzeText(text).diagnostics;
  expect([span, related![0].span].map(({ start, end }) => text.slice(start, end))).toEqual([
    "rain",
    "wet()",
  ]);
});
