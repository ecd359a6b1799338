import { expect, test } from "vitest";
import { timeout } from "../properties/support.js";
import { PROCESSING_TIME } from "./support/cases.js";
import { compareWithFlink } from "./support/differential.js";

const FAMILIES = `sliding offset session dynamicGap cumulate count global countTrigger
  continuousTrigger timeoutTrigger purgingTrigger anyTrigger ownTrigger builtInEvictor`.split(
  /\s+/,
);

test("random jobs that read the clock agree with Flink's test harness", { timeout }, async () => {
  const tally = await compareWithFlink(PROCESSING_TIME);
  tally.report("Processing time");

  if (tally.counts["seeds:"] < PROCESSING_TIME.usualSeeds) return;
  expect(tally.counts["jobs in the harness:"]).toBeGreaterThanOrEqual(100);
  expect(tally.counts["rows in a defined order:"]).toBeGreaterThan(3000);
  expect(FAMILIES.filter((name) => !(tally.families[name] >= 3))).toEqual([]);
});
