// Random text, of which the checker accepts a part. That part must compile, and must give at run
// time what the checker works out for the same values at compile time.
import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluateConstant } from "../../../language/check/code/index.js";
import { check, row } from "../../language/code/harness.js";
import { expression } from "./random-text.js";
import { addFunction, load, newModule, node, textOf } from "./trees.js";
import { typeErrors } from "./type-errors.js";

const ROW = `{ n: -7, x: 2.5, s: "a b", ok: true, at: timestamp(-86399999), d: 90s, ns: [3, 1, 3],
  mn: 2, mx: null, ms: "12", mok: null, mns: [null, 4], geo: { lat: null, name: "b" } }`;

const module = newModule();
const numRuns = Number(process.env.CODE_CASES ?? 300) * 10;
const texts = new Set(fc.sample(expression, { seed: Number(process.env.CODE_SEED ?? 1), numRuns }));
const cases = [...texts].flatMap((text, index) => {
  const { value, diagnostics } = check(`const value = ${text}`);
  if (diagnostics.some(({ severity }) => severity === "error")) return [];
  addFunction(module, `case${index}`, [row], value.type, [{ kind: "return", value }]);
  return [{ text, value, name: `case${index}` }];
});

test("checked code passes the strict type checker", { timeout: 120_000 }, () => {
  expect(typeErrors(textOf(module))).toEqual([]);
});

test("checked code gives the same at run time as at compile time", () => {
  const generated = load(module);
  const operand = check(`const value = ${ROW}`).value;
  let compared = 0;
  for (const { text, value, name } of cases) {
    const lambda = { parameters: [row], body: value };
    const applied = node(value.type, { kind: "apply", lambda, operands: [operand] });
    const expected = evaluateConstant(applied);
    if (expected === undefined) continue;
    compared++;
    expect(generated[name](evaluateConstant(operand)), text).toEqual(expected);
  }
  expect(compared).toBeGreaterThan(100);
});
