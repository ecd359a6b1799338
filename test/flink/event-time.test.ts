import { expect, test } from "vitest";
import { timeout } from "../properties/support.js";
import { FAMILIES } from "../support/random-jobs/index.js";
import { EVENT_TIME } from "./support/cases.js";
import { compareWithFlink } from "./support/differential.js";

const ELSEWHERE = ["processingTime", "noTime", "timeoutTrigger", "emitEmpty"];

test("random event-time jobs give the same rows on Flink and on Node", { timeout }, async () => {
  const tally = await compareWithFlink(EVENT_TIME);
  tally.report("Event time");

  if (tally.counts["seeds:"] < EVENT_TIME.usualSeeds) return;
  expect(tally.counts["jobs on embedded Flink:"]).toBeGreaterThanOrEqual(300);
  expect(tally.counts["jobs in the harness:"]).toBeGreaterThan(30);
  expect(tally.counts["rows in a defined order:"]).toBeGreaterThan(10_000);
  expect(tally.counts["late rows:"]).toBeGreaterThan(200);
  const expected = FAMILIES.filter((name) => !ELSEWHERE.includes(name));
  expect(expected.filter((name) => !(tally.families[name] >= 3))).toEqual([]);
});
