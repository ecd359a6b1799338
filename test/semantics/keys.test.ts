import { expect } from "vitest";
import { IDS, inBothPlans, job, keyed, operatorsOf, rule } from "./rule.js";

rule(
  "without keyBy all rows share a window",
  job(`s -> window tumbling(10ms) -> ${IDS}`),
  "a y/b w9 => ab",
  "held => nothing",
);
rule(
  "without keyBy all rows share a session",
  job(`s -> window session(10ms) -> ${IDS}`),
  "a y/b@5 w14 => ab",
);
rule("without keyBy all rows share a count", job(`s -> window count(2) -> ${IDS}`), "a y/b => ab");
rule(
  "a composite key tells its parts apart",
  job(
    "s -> keyBy k, odd: v % 2 == 1, tens: v - v % 10 -> window count(2) -> aggregate { k, odd, tens, ids: collect(id) }",
  ),
  "a:1 y/b:1 c:2 d:11",
  "e:3 => x true 0 ae",
  "f:4 => x false 0 cf",
);
rule(
  "a key that is freed and reused shows no old state",
  keyed("tumbling(10ms) -> aggregate { k, ids: collect(id) }"),
  "a w9 => x a",
  "y/b@11 c@21 end => y b; x c",
);

for (const [type, values] of [
  ["string?", ["", null, "null", "__proto__"]],
  ["bool?", [true, false, null]],
  ["int?", [0, null, -1, 2 ** 32, 2 ** 53 - 1]],
  ["float?", [0.5, null, NaN, Infinity, 0]],
  ["timestamp", [0, -1, 1e12]],
] as const) {
  for (const keys of ["x", "x, again: x"]) {
    const text = `source s { x: ${type}, at: timestamp } eventTime(at)
      output o = s -> keyBy ${keys} -> window tumbling(10ms) -> aggregate { x, n: count() }`;
    inBothPlans(
      `each ${type} is a key of its own in keyBy ${keys}, and is freed`,
      text,
      (driver) => {
        const results = driver
          .send(...[...values, ...values].map((x) => ({ x, at: 0 })))
          .watermark(9)
          .take();
        expect(new Set(results)).toEqual(new Set(values.map((x) => ({ x, n: 2 }))));
        expect(operatorsOf(driver)[0].keys.size).toBe(0);
      },
    );
  }
}
