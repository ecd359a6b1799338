import { expect, test } from "vitest";
import { seeds, timeout } from "../properties/support.js";
import { FAMILIES, randomCase } from "../support/random-jobs/index.js";
import { compareWithFlink, ON_FLINK } from "./support/differential.js";

const USUAL_SEEDS = 450;
const WITHOUT_CLOCK = { ...ON_FLINK, processingTime: false, noTime: false };

test("random event-time jobs give the same rows on Flink and on Node", { timeout }, async () => {
  const samples = seeds(USUAL_SEEDS).map((seed) => randomCase(seed, WITHOUT_CLOCK));
  const tally = await compareWithFlink(samples);
  tally.report(`Event time, ${samples.length} seeds`);

  if (samples.length < USUAL_SEEDS) return;
  expect(tally.counts["jobs on embedded Flink:"]).toBeGreaterThanOrEqual(300);
  expect(tally.counts["jobs in the harness:"]).toBeGreaterThan(30);
  expect(tally.counts["rows in a defined order:"]).toBeGreaterThan(10_000);
  expect(tally.counts["late rows:"]).toBeGreaterThan(200);
  const expected = FAMILIES.filter((name) => !(name in WITHOUT_CLOCK) && name !== "timeoutTrigger");
  expect(expected.filter((name) => !(tally.families[name] >= 3))).toEqual([]);
});
