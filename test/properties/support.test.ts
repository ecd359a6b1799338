import { expect, it } from "vitest";
import { difference, forEachCase } from "./support.js";

it("tells real differences from rounding", () => {
  expect(difference([{ x: 0.1 + 0.2 }], [{ x: 0.3 }])).toBeUndefined();
  expect(difference([{ x: 0.3001 }], [{ x: 0.3 }])).toBe("/0/x is 0.3001, not 0.3");
  expect(difference(1_700_000_000_001, 1_700_000_000_000)).toBeDefined();
  expect(difference(1, Infinity)).toBeDefined();
  expect(difference([1, 2], [1])).toBeDefined();
  expect(difference({}, { x: null })).toBeDefined();
});

it("reports a failure with its seed, its job and only the rows that matter", async () => {
  const failure = await forEachCase(1, () => (steps) => {
    return steps.some((step) => "row" in step && step.row.id === 7) ? "row 7 is here" : undefined;
  }).catch((error) => error.message);
  expect(failure).toMatch(/^Seed \d+: row 7 is here\n\nsource events/);
  expect(failure.match(/"id":\d+/g)).toEqual(['"id":7']);
});
