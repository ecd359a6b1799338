import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { highlightingFiles } from "../../../scripts/highlighting-files.js";
import { findExamples } from "../../support/examples.js";
import { CASES, joined, unmarked } from "./cases.js";
import { tokenize } from "./tokenize.js";

const SCOPES = {
  keyword: /^(storage|keyword\.control|keyword\.operator\.expression)/,
  type: /^support\.type/,
  number: /^constant\.numeric/,
  string: /^(string|constant\.character)/,
  comment: /^comment/,
  builtIn: /^support\.function/,
  constant: /^constant\.language/,
};

const read = (path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n");
const inLanguage = (path) => read(new URL(`../../../language/${path}`, import.meta.url));

function textsIn(text, scope) {
  return tokenize(text).tokens.flatMap((token) => (scope.test(token.scope) ? token.text : []));
}

test("the generated files are current", () => {
  for (const [path, text] of highlightingFiles()) {
    expect(read(path), `${path} is stale; run \`npm run highlighting\``).toBe(text);
  }
});

test("every keyword of the grammar has a case", () => {
  const keywords = [...inLanguage("syntax/grammar.ohm").matchAll(/word<"(\w+)">/g)];
  const coloured = CASES.keyword.flatMap((text) => textsIn(unmarked(text), SCOPES.keyword));
  expect(keywords.length).toBeGreaterThan(0);
  expect(keywords.map(([, word]) => word).filter((word) => !coloured.includes(word))).toEqual([]);
});

describe.each(Object.keys(CASES))("%s", (kind) => {
  test.each(CASES[kind])("%j", (text: string) => {
    const { tokens } = tokenize(unmarked(text));
    const shown = tokens.map((token) =>
      SCOPES[kind].test(token.scope) ? `«${token.text}»` : token.text,
    );
    expect(joined(shown.join(""))).toBe(joined(text));
  });
});

test("names in any script, and in backticks, are whole", () => {
  expect(textsIn("温度 + größe + ताप + `Start Time` + 𠮷a", /^variable/)).toEqual([
    "温度",
    "größe",
    "ताप",
    "`Start Time`",
    "𠮷a",
  ]);
});

test("the window's bounds are told from a field called window", () => {
  const text = "{ window, a: window.start, b: window.size, row: row, ...row }";
  expect(textsIn(text, /^variable\.language/)).toEqual(["window.start", "row", "row"]);
});

test("both arrows are arrows, and only an unknown escape is invalid", () => {
  expect(textsIn("a → map b - 1 -> map c", /arrow/)).toEqual(["→", "->"]);
  expect(textsIn(String.raw`"\n \u00e9 \q \\q"`, /^invalid/)).toEqual(["\\q"]);
});

const jobs = [
  ...findExamples().map(({ name, job }) => [name, read(job)]),
  ["the prelude", inLanguage("prelude.wdsl")],
];

test.each(jobs)("%s has nothing invalid, no bare word and nothing left open", (_, text) => {
  const { tokens, open } = tokenize(text);
  const isBare = ({ text, scope }) => scope === "source.wdsl" && /\w/.test(text);
  expect(tokens.filter((token) => token.scope.startsWith("invalid") || isBare(token))).toEqual([]);
  expect(open).toBe(0);
});

test("a job cut off at any word leaves the next declaration as it was", () => {
  const next = "output next = source -> map { d: duration }";
  const { tokens: alone } = tokenize(next);
  const job = read(findExamples().find(({ name }) => name === "own-pieces").job);
  const code = job.replace(/\/\/.*|\/\*[^]*?\*\//g, "");
  for (const { index } of code.matchAll(/\s+/g)) {
    const { tokens, open } = tokenize(`${code.slice(0, index)}\n${next}`);
    expect([tokens.slice(-alone.length), open], code.slice(0, index)).toEqual([alone, 0]);
  }
});
