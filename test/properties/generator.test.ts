import { expect, it } from "vitest";
import { FAMILIES, randomCase } from "../support/random-jobs/index.js";

const cases = (features = {}) =>
  Array.from({ length: 400 }, (_, seed) => randomCase(seed, features));

it("gives the same case for the same seed, and another for each seed", () => {
  expect(randomCase(5)).toEqual(randomCase(5));
  expect(new Set(cases().map(({ text }) => text)).size).toBe(400);
});

it("uses every family", () => {
  const used = new Set(cases().flatMap(({ description }) => description.contains));
  expect([...used].sort()).toEqual([...FAMILIES].sort());
});

it.each([
  ["processingTime", /processing|timeout|\bnow\b/i],
  ["session", /session\(/],
  ["calendar", /calendar\(/],
  ["emitEmpty", /emitEmpty/],
  ["expireAfter", /expireAfter/],
  ["sketch", /approx/],
  ["join", /join\(|coGroup\(/],
  ["secondSource", /source others/],
])("leaves out %s when told to", (family, sign) => {
  expect(cases().some(({ text }) => sign.test(text))).toBe(true);
  expect(cases({ [family]: false }).find(({ text }) => sign.test(text))?.text).toBeUndefined();
});

it("leaves most cases free of the orders that Flink does not define", () => {
  const free = cases().filter(
    ({ description: is }) => !is.dependsOnKeyOrder && !is.dependsOnSessionOrder,
  );
  expect(free.length).toBeGreaterThan(200);
  expect(free.length).toBeLessThan(360);
});
