import { expect, test } from "vitest";
import { seeds, timeout } from "../properties/support.js";
import { FAMILIES, randomCase } from "../support/random-jobs/index.js";
import { compareWithFlink } from "./support/differential.js";

const USUAL_SEEDS = 420;
const ELSEWHERE = ["processingTime", "noTime", "timeoutTrigger", "emitEmpty"];

test("random event-time jobs give the same rows on Flink and on Node", { timeout }, async () => {
  const chosen = seeds(USUAL_SEEDS);
  const tally = await compareWithFlink(chosen, (seed, features) =>
    randomCase(seed, { ...features, processingTime: false, noTime: false }),
  );
  tally.report(`Event time, ${chosen.length} seeds`);

  if (chosen.length < USUAL_SEEDS) return;
  expect(tally.counts["jobs on embedded Flink:"]).toBeGreaterThanOrEqual(300);
  expect(tally.counts["jobs in the harness:"]).toBeGreaterThan(30);
  expect(tally.counts["rows in a defined order:"]).toBeGreaterThan(10_000);
  expect(tally.counts["late rows:"]).toBeGreaterThan(200);
  const expected = FAMILIES.filter((name) => !ELSEWHERE.includes(name));
  expect(expected.filter((name) => !(tally.families[name] >= 3))).toEqual([]);
});
