import { expect } from "vitest";
import { inBothPlans, job, rule } from "./rule.js";

/** `x` is null where `v` is negative. */
const over = (fields: string, window = "tumbling(10ms)") =>
  job(`s -> map { id, x: v < 0 ? null : v } -> window ${window} -> aggregate { ${fields} }`);
const ALL =
  "a: count(x), b: sum(x), c: avg(x), d: min(x), e: max(x), f: first(x), g: last(x), h: variance(x), i: stddev(x), j: countDistinct(x), l: median(x), m: percentile(x, 0.75), n: collect(x), o: top(2, id, x), p: minBy(id, x), q: maxBy(id, x), r: approxDistinct(x)";

for (const window of ["tumbling(10ms)", "session(5ms)", "tumbling(10ms) -> evictor count(9)"]) {
  rule(
    `nulls are skipped in ${window}`,
    over(`rows: count(), ${ALL}`, window),
    "a@0:-1 b@9:4 c@0:6 d@9:2 e@5:-1 end => 5 3 12 4 2 6 4 2 4 2 3 4 5 462 cb d c 3",
  );
  rule(
    `no values give zero, an empty list or null in ${window}`,
    over(`${ALL}, s: approxPercentile(x, 0.5)`, window),
    "a@0:-1 b@9:-1 c@5:-1 end => 0 0 null null null null null null null 0 null null [] [] null null 0 null",
  );
}
rule(
  "one value has no sample variance",
  over("a: variance(x), b: stddev(x), c: median(x)"),
  "a:3 end => null null 3",
);
rule(
  "the median interpolates, and equal values are counted once",
  over("a: median(x), b: countDistinct(x), c: percentile(x, 0.0), d: percentile(x, 1.0)"),
  "a:1 b:4 c:1 d:9 end => 2.5 3 1 9",
);
rule(
  "each aggregate has its own `where`",
  over(
    `a: count(where: x > 1), b: sum(x, where: id != "b"), c: max(x, where: x > 9), d: max(x) - min(x)`,
  ),
  "a:1 b:2 c:4 d:-1 end => 2 5 null 3",
);
rule(
  "ties go to the earlier arrival, not the earlier time",
  over("a: minBy(id, x), b: maxBy(id, x), c: top(1, id, x)"),
  "a@9:1 b@8:2 c@1:1 d@0:2 end => a b b",
);
rule(
  "top can keep ties",
  over("a: top(2, id, x), b: top(2, id, x, ties: true), c: top(9, id, x)"),
  "a:2 b:1 c:3 d:2 e:2 end => ca cade cadeb",
);
rule(
  "a firing does not disturb the next",
  over("a: median(x), b: top(2, id, x), c: collect(x)", "global() -> trigger count(2)"),
  "a:5 b:1 => 3 ab 51",
  "c:7 d:3 => 4 ca 5173",
);

function wholeInput(type: string, fields: string) {
  return `source s { x: ${type} }\noutput o = s -> window global() -> trigger endOfInput() -> aggregate { ${fields} }`;
}
for (const [name, type, values, low, high] of [
  ["NaN ranks above every number", "float", [1, NaN, Infinity], 1, NaN],
  ["minus zero ranks below zero", "float", [0, -0], -0, 0],
  ["strings compare by UTF-16 code unit", "string", ["\uff5e", "\u{1f600}"], "\u{1f600}", "\uff5e"],
] as const) {
  inBothPlans(name, wholeInput(type, "low: min(x), high: max(x)"), (driver) => {
    expect(
      driver
        .send(...values.map((x) => ({ x })))
        .end()
        .take(),
    ).toEqual([{ low, high }]);
  });
}
inBothPlans("an int sum does not wrap at 32 bits", wholeInput("int", "n: sum(x)"), (driver) => {
  expect(
    driver
      .send({ x: 2 ** 31 }, { x: 2 ** 31 })
      .end()
      .take(),
  ).toEqual([{ n: 2 ** 32 }]);
});
inBothPlans(
  "an int sum that cannot be exact is an error",
  wholeInput("int", "n: sum(x)"),
  (driver) => {
    expect(() => driver.send({ x: 2 ** 53 - 1 }, { x: 2 }, { x: -5 }).end()).toThrow(/int/);
  },
);
