// Random expressions over the row of test/language/code/harness.ts. The checker accepts a part.
import fc from "fast-check";
import { libraryFunctions, listMethods } from "../../../language/check/code/library.js";

const LEAVES = `n x s ok at d ns mn mx ms mok mns geo geo.lat geo.name 0 2 1.5 "a" 1s true null []`;
const OPERATORS = "+ - * / % == != < && || ??".split(" ");

export const { expression } = fc.letrec<{ expression: string }>((tie) => {
  const part = tie("expression");
  const parts = fc.array(part, { maxLength: 2 });
  const list = fc.oneof(
    fc.constantFrom("ns", "mns", "[]"),
    parts.map((items) => `[${items}]`),
  );
  const test = fc.constantFrom("ok", "mok", "mn > 0", "mx == null", "geo.lat != null", "n == 2");
  const each = fc.constantFrom("map", "flatMap", "sortBy", "filter", "find", "some", "every");
  return {
    expression: fc.oneof(
      { maxDepth: 3, depthSize: "medium" },
      { weight: 3, arbitrary: fc.constantFrom(...LEAVES.split(" ")) },
      fc.tuple(part, fc.constantFrom(...OPERATORS), part).map((all) => `(${all.join(" ")})`),
      fc.tuple(test, part, part).map(([c, a, b]) => `(${c} ? ${a} : ${b})`),
      fc.tuple(fc.constantFrom(...libraryFunctions.keys()), parts).map(([f, a]) => `${f}(${a})`),
      fc
        .tuple(list, fc.constantFrom(...listMethods.keys()), parts)
        .map(([l, m, a]) => `${l}.${m}(${a})`),
      fc.tuple(list, each, part).map(([l, m, a]) => `${l}.${m}(mn => ${a})`),
      part.map((a) => `{ a: ${a} }`),
      list.map((l) => `${l}[0]`),
    ),
  };
});
