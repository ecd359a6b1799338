import fc from "fast-check";
import { expect, test } from "vitest";
import { Distinct } from "../../runtime/index.js";

const unit = fc.constantFrom("\0", "a", "b", "ÿ", "Ā", "\u0161", "\ud800", "\udc00", "\uffff");
const KINDS = {
  numbers: {
    odd: fc.oneof(fc.constantFrom(null, NaN, 0, -0, Infinity, 2 ** 53), fc.double()),
    plain: (at) => at * 1.5,
  },
  strings: {
    odd: fc.oneof(fc.constantFrom(null, "é".repeat(9000), "€".repeat(9001)), fc.string({ unit })),
    plain: (at) => `v${at}`,
  },
};

test.each(Object.entries(KINDS))("holds %s as a Set does, at every size", (_, { odd, plain }) => {
  const step = fc.tuple(
    fc.constantFrom("add", "add", "add", "add", "merge", "merge", "restore", "clear"),
    fc.nat(1),
    fc.nat(1),
    fc.array(odd),
    fc.constantFrom(0, 0, 7, 17, 1010, 3000),
    fc.nat(2000),
  );
  const property = fc.property(fc.array(step, { minLength: 8 }), (steps) => {
    const sets = [new Distinct(), new Distinct()];
    const models = [new Set(), new Set()];
    for (const [action, to, from, odds, length, first] of steps) {
      if (action === "add") {
        const plains = Array.from({ length }, (_, at) => plain(first + at));
        for (const value of [...odds, ...plains, ...odds]) {
          sets[to].add(value);
          models[to].add(value);
        }
      } else if (action === "merge") {
        sets[to].merge(sets[from]);
        for (const value of models[from]) models[to].add(value);
      } else if (action === "restore") {
        sets[to] = Distinct.restore(sets[to].snapshot());
      } else {
        sets[to].clear();
        models[to].clear();
      }
      // Asking settles a large set's latest values, so other steps must also meet them unsettled.
      if (from === 0) expect(sets[to].size()).toBe(models[to].size);
    }
    expect(sets.map((set) => set.snapshot())).toEqual(models.map((model) => [...model]));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("tells values apart whose hashes are the same", () => {
  // Among this many, about ten pairs share all 32 bits.
  const distinct = new Distinct();
  for (let at = 0; at < 600_000; at++) distinct.add(`value ${at % 300_000}`);
  expect(distinct.size()).toBe(300_000);
});
