// What targets rely on, over random expressions, most of them ill-typed.
import fc from "fast-check";
import { expect, test } from "vitest";
import { hasError, isAssignable, sameType } from "../../../language/check/code/index.js";
import { libraryFunctions, listMethods } from "../../../language/check/code/library.js";
import type { Expression } from "../../../language/typed/index.js";
import { walkExpression } from "../../../language/typed/walk.js";
import { nullable, withoutNull } from "../../../language/types.js";
import { check } from "./harness.js";

const leaves = 'n x s ok at d ns mn mx ms mok mns geo geo.lat 0 2 1.5 "a" 1s true null []'.split(
  " ",
);
const operators = "+ - * / % == != < && || ??".split(" ");

const { expression } = fc.letrec<{ expression: string }>((tie) => {
  const part = tie("expression");
  const parts = fc.array(part, { maxLength: 2 });
  return {
    expression: fc.oneof(
      { maxDepth: 3, depthSize: "xsmall" },
      { weight: 4, arbitrary: fc.constantFrom(...leaves) },
      fc.tuple(part, fc.constantFrom(...operators), part).map((all) => `(${all.join(" ")})`),
      fc
        .tuple(fc.constantFrom("ok", "mn > 0", "mx == null"), part, part)
        .map(([c, a, b]) => `(${c} ? ${a} : ${b})`),
      fc.tuple(fc.constantFrom(...libraryFunctions.keys()), parts).map(([f, a]) => `${f}(${a})`),
      fc
        .tuple(parts, fc.constantFrom(...listMethods.keys()), parts)
        .map(([l, m, a]) => `[${l}].${m}(${a})`),
      fc
        .tuple(fc.constantFrom("map", "flatMap", "sortBy"), part)
        .map(([m, a]) => `mns.${m}(mn => ${a})`),
      part.map((a) => `{ a: ${a} }`),
      part.map((a) => `(${a})[0]`),
    ),
  };
});

function isExplicit(e: Expression): boolean {
  const inner = withoutNull(e.type);
  switch (e.kind) {
    case "conditional":
      return [e.whenTrue, e.whenFalse].every((branch) => sameType(branch.type, e.type));
    case "list":
      return inner.kind === "list" && e.items.every((item) => sameType(item.type, inner.element));
    case "convert":
      return isAssignable(e.operand.type, e.type) && !sameType(e.operand.type, e.type);
    case "literal":
      return (e.value === null) === (e.type.kind === "nullable");
    case "binary": {
      const [left, right] = [e.left, e.right].map(({ type }) => withoutNull(type));
      if (e.operator === "??") return sameType(e.left.type, nullable(e.right.type));
      return [left.kind, right.kind].includes("duration") || sameType(left, right);
    }
    default:
      return e.kind !== "error" && !hasError(e.type);
  }
}

test("an expression is either reported, or spells out every conversion", () => {
  let accepted = 0;
  const property = fc.property(expression, (text) => {
    const { value, diagnostics } = check(`const value = ${text}`);
    if (diagnostics.some(({ severity }) => severity === "error")) return;
    accepted++;
    walkExpression(value, (part) => expect(isExplicit(part), part.kind).toBe(true));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(accepted).toBeGreaterThan(100);
});
