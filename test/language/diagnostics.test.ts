import { describe, expect, test } from "vitest";
import { codeCatalogue } from "../../language/diagnostics/catalogue/code.js";
import { pipelineCatalogue } from "../../language/diagnostics/catalogue/pipelines.js";
import { syntaxCatalogue } from "../../language/diagnostics/catalogue/syntax.js";
import { targetCatalogue } from "../../language/diagnostics/catalogue/targets.js";
import { Diagnostics, suggest } from "../../language/diagnostics/index.js";
import { renderDiagnostic } from "../../language/diagnostics/render.js";

test("codes are kebab-case, and no table hides another's", () => {
  const codes = [syntaxCatalogue, codeCatalogue, pipelineCatalogue, targetCatalogue].flatMap(
    Object.keys,
  );
  expect(codes.filter((code, index) => codes.indexOf(code) !== index)).toEqual([]);
  expect(codes.filter((code) => !/^[a-z]+(-[a-z]+)*$/.test(code))).toEqual([]);
});

test("a code reads as a phrase, with one word for each kind of fault", () => {
  const codes = [syntaxCatalogue, codeCatalogue, pipelineCatalogue].flatMap(Object.keys);
  const backwards = /-(unknown|missing|repeated|misplaced|needed|unused|invalid|too-many)$/;
  expect(codes.filter((code) => backwards.test(code) || /^(bad|duplicate)-/.test(code))).toEqual(
    [],
  );
});

test("a repeated problem is kept once, and problems come in the order of the text", () => {
  const diagnostics = new Diagnostics();
  for (const start of [5, 1, 5]) diagnostics.report("unclosed-comment", { start, end: 9 });
  expect(diagnostics.all.map(({ span }) => span.start)).toEqual([1, 5]);
});

test.each([
  ["snesor", "sensor"],
  ["key_by", "keyBy"],
  ["TEMP", "temp"],
  ["tmp", "temp"],
  ["it", undefined],
  ["pressure", undefined],
])("%s suggests %s", (name, meant) => {
  expect(suggest(name, ["at", "temp", "sensor", "keyBy"])).toBe(meant);
});

describe("rendering", () => {
  function render(text, word, extra = {}, options = {}) {
    const span = { start: text.indexOf(word), end: text.indexOf(word) + word.length };
    const diagnostic = { severity: "error", code: "a-code", message: "wrong", span, ...extra };
    return renderDiagnostic({ name: "job.wdsl", text }, diagnostic, options).split("\n");
  }

  test("shows the place, the line, a caret, the hint and related places", () => {
    const related = [{ span: { start: 0, end: 3 }, message: "first here" }];
    expect(render("one\nkeyBy snesor", "snesor", { hint: "mend it", related })).toEqual([
      "job.wdsl:2:7: error[a-code]: wrong",
      "   2 | keyBy snesor",
      "     |       ^^^^^^",
      "  hint: mend it",
      "  job.wdsl:1:1: note: first here",
      "   1 | one",
      "     | ^^^",
    ]);
  });

  test("keeps the caret under tabs, wide characters and accents", () => {
    const [heading, , carets] = render("\t温😀e\u0301 湿度", "湿度");
    expect(heading).toMatch(/^job.wdsl:1:7:/);
    expect(carets).toBe(`     | ${" ".repeat(4 + 2 + 2 + 1 + 1)}^^^^`);
  });

  test("clips a long line around the caret", () => {
    const [, line, carets] = render(`${"a".repeat(900)} here ${"b".repeat(900)}`, "here");
    expect(line).toMatch(/^ {3}1 \| …a{69} here b{34}…$/);
    expect(carets.indexOf("^^^^")).toBe(line.indexOf("here"));
  });

  test("escapes control characters, and colours only on request", () => {
    const plain = render("\x1b[2J x", "x", { message: "a\u202eb" });
    expect(plain.slice(0, 2)).toEqual([
      "job.wdsl:1:6: error[a-code]: a\\u{202e}b",
      "   1 | \\u{1b}[2J x",
    ]);
    expect(render("x", "x", {}, { color: true })[0]).toContain("\x1b[1;31merror[a-code]\x1b[0m");
  });
});
