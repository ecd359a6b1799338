import { expect, test } from "vitest";
import { seeds, timeout } from "../properties/support.js";
import { randomCase } from "../support/random-jobs/index.js";
import { compareWithFlink } from "./support/differential.js";

/** About a quarter of them give a job that reads the clock. */
const USUAL_SEEDS = 560;
const FAMILIES = `sliding offset session dynamicGap cumulate count global countTrigger
  continuousTrigger timeoutTrigger purgingTrigger anyTrigger ownTrigger builtInEvictor`.split(
  /\s+/,
);

test("random jobs that read the clock agree with Flink's test harness", { timeout }, async () => {
  const chosen = seeds(USUAL_SEEDS);
  const tally = await compareWithFlink(chosen, (seed, features) => {
    const sample = randomCase(seed, features);
    return sample.description.contains.includes("processingTime") ? sample : undefined;
  });
  tally.report(`Processing time, ${chosen.length} seeds`);

  if (chosen.length < USUAL_SEEDS) return;
  expect(tally.counts["jobs in the harness:"]).toBeGreaterThanOrEqual(100);
  expect(tally.counts["rows in a defined order:"]).toBeGreaterThan(3000);
  expect(FAMILIES.filter((name) => !(tally.families[name] >= 3))).toEqual([]);
});
