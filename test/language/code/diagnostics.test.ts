import { expect, test } from "vitest";
import { codeCatalogue } from "../../../language/diagnostics/catalogue/code.js";
import { check } from "./harness.js";

const value = (text: string) => `const value = ${text}`;
const body = (text: string) => `fn f() { ${text} }`;
const piece = (text: string) => `trigger t() { ${text} }`;
const field = (type: string) => `source a { t: ${type} }`;
const doubling = Array.from({ length: 15 }, (_, i) => `let a${i + 1} = { l: a${i}, r: a${i} }`);

const samples: Record<keyof typeof codeCatalogue, string[]> = {
  "name-unknown": [value("goe.lat + 1"), value("window.start"), value("mn == undefined")],
  "name-not-a-value": [value("pane"), value("s.trim")],
  "field-unknown": [value("geo.nmae"), value("at.hour")],
  "field-repeated": [
    value("{ n, n: 2 }"),
    value("{ lat: 1, ...geo }"),
    "source a { b: int, b: int }",
  ],
  "local-repeated": [body("let a = 1; let a = 2; return a")],
  "type-unknown": [field("number"), field("strnig")],
  "time-unit-unknown": [field("timestamp(unit: ms)")],
  "invalid-time-zone": [value('hour(at, "Berlin")')],
  "invalid-time-format": [field('timestamp(format: "YYYY-MM-dd")')],
  "pane-timing-unknown": [value('pane.timing == "ontime"')],
  "type-mismatch": [
    body("let a: int = x; return a"),
    body("let a: { b: int } = { b: s }; return a"),
  ],
  "value-may-be-null": [body("let a = 0; a += mn; return a")],
  "record-fields-differ": [body("let a: { b: int } = { c: 1 }; return a")],
  "no-common-type": [value("ok ? s : n"), piece("process() { emit { n }; emit { s } }")],
  "operator-mismatch": [value("s + n"), value("1 < n < 3"), value("s == 1"), value("d > n")],
  "condition-not-bool": [value("mn ? 1 : 2")],
  "number-without-unit": [value("at + 60"), value("d > 1.5"), value("floor(at, 60)")],
  "invalid-timestamp": [value('at > "2024-02-30"')],
  "list-needed": [value("s[0]"), body("for v in mns { }; return 1"), value("ns.flatMap(v => v)")],
  "index-negative": [value("ns[-1]")],
  "spread-needs-record": [value("{ ...ns }")],
  "rank-not-scalar": [value("ns.sortBy(v => [v])")],
  "type-needed": [body("let xs = []; return xs"), piece("state best = null")],
  "type-options-misplaced": [
    field("timestamp(seconds)"),
    "fn f(t: timestamp(unit: seconds)) { return t }",
  ],
  "type-too-large": [body(`let a0 = n\n${doubling.join("\n")}\nreturn a15`)],
  "timestamp-options-conflict": [field('timestamp(unit: seconds, zone: "UTC")')],
  "function-type-misplaced": ["fn f(g: (int) => int) { return 1 }"],
  "constant-needed": ["const c = 1 + n", piece("state first = at")],
  "constant-too-costly": ["const c = range(0, 9999).map(a => range(0, 9999).length)"],
  "number-out-of-range": [value("9007199254740992"), value("9007199254740991 + 1")],
  "division-by-zero": [value("n % 0"), value("1s / 0")],
  "function-unknown": [value("rond(x)"), value("log(x)"), value("precedes(n, n)")],
  "method-unknown": [value("ns.fliter(v => ok)"), value("ns.length()"), value("x.round()")],
  "not-callable": [value("n(2)")],
  "min-max-of-values": [value("min(n, 2)")],
  "no-matching-signature": [value("abs(s)"), value("int(s)"), value("least(n, s)")],
  "argument-missing": [value("pow(x)")],
  "arguments-too-many": [value("sqrt(x, 2)")],
  "argument-unknown": [value("round(x, digit: 2)")],
  "argument-repeated": [value("pow(x, base: 2)")],
  "argument-after-named": [value("pow(base: x, 2)")],
  "lambda-needed": [value("ns.filter(ok)")],
  "lambda-misplaced": [value("r => r.ok")],
  "not-assignable": [body("n = 1; return n")],
  "state-read-only": [piece("state seen = 0; result() { seen = 1; return seen }")],
  "state-misplaced": [body("state seen = 0; return seen")],
  "int-given-float": [body("let total = 0; total += 1.5; return total")],
  "return-missing": [body("if ok { return 1 }")],
  "return-takes-no-value": [piece("process() { return n }")],
  "trigger-answer-unknown": [piece("onElement() { return FIRE }")],
  "emit-misplaced": [body("emit n; return n")],
  "timer-misplaced": [body("setEventTimer(at); return n")],
  "value-unused": [piece("onElement() { fire }"), piece("add() { n == 1 }")],
  "statement-unreachable": [body("return 1; return 2")],
};

const cases = Object.entries(samples).flatMap(([code, texts]) => texts.map((text) => [code, text]));

test("every code has a sample", () => {
  expect(Object.keys(samples).sort()).toEqual(Object.keys(codeCatalogue).sort());
});

test.each(cases)("%s, once and with advice: %s", (code, text) => {
  expect(check(text).diagnostics).toMatchObject([{ code, hint: expect.any(String) }]);
});

test("each offered edit mends its sample", () => {
  const mended = cases.flatMap(([, text]) =>
    (check(text).diagnostics[0].fix?.edits ?? []).map(
      (edit) => text.slice(0, edit.span.start) + edit.text + text.slice(edit.span.end),
    ),
  );
  expect(mended.length).toBeGreaterThan(15);
  expect(mended.map((text) => check(text).rendered).join("")).toBe("");
});

test("the wording", async () => {
  const rendered = cases.map(([, text]) => check(text).rendered.trimEnd()).join("\n\n");
  await expect(`${rendered}\n`).toMatchFileSnapshot("diagnostics.txt");
});

test("checking goes on after an error, without echoes of it", () => {
  const text = body("let a = nope; let b = { a }.a + 1; if b { return s * 2 }; return lower(b)");
  expect(check(text).codes).toEqual(["name-unknown", "operator-mismatch"]);
});
