import js from "@eslint/js";
import { Linter } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import { interpret } from "./interpret.js";
import { PARAMETERS, RandomCode, TYPES } from "./random-code.js";
import { addFunction, load, newModule, textOf } from "./trees.js";
import { typeErrors } from "./type-errors.js";

const random = new RandomCode(Number(process.env.CODE_SEED ?? 1));
const module = newModule();
const bodies = Array.from({ length: Number(process.env.CODE_CASES ?? 300) }, (_, index) => {
  const result = random.pick(TYPES);
  const body = random.block(result, 2, PARAMETERS);
  addFunction(module, `case${index}`, PARAMETERS, result, body);
  return body;
});

test("random code gives what a plain interpreter gives, in the same order of fields", () => {
  const generated = load(module);
  bodies.forEach((body, index) => {
    const run = generated[`case${index}`];
    for (let round = 0; round < 8; round++) {
      const operands = PARAMETERS.map(({ type }) => random.value(type));
      const expected = interpret(body, new Map(PARAMETERS.map((p, at) => [p, operands[at]])));
      const actual = run(...operands);
      expect([actual, JSON.stringify(actual)], String(run)).toEqual([
        expected,
        JSON.stringify(expected),
      ]);
    }
  });
});

test("random code passes the strict type checker", { timeout: 120_000 }, () => {
  expect(typeErrors(textOf(module))).toEqual([]);
});

test("random code passes the recommended lint rules", { timeout: 120_000 }, () => {
  const text = textOf(module);
  const rules = [js.configs.recommended, ...tseslint.configs.recommended];
  const problems = new Linter().verify(text, rules, "job.gen.ts");
  const lines = text.split("\n");
  expect(problems.map(({ message, line }) => `${message} in ${lines[line - 1]}`)).toEqual([]);
});
