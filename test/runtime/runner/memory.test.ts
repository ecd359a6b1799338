import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runnerFor } from "../../support/runner.js";

const ROWS = 600_000;
const lines = Array.from({ length: ROWS }, (_, n) => `key ${n} of many,${1.7e12 + n},${n}\n`);
const FILES = { "in.csv": `k,at,n\n${lines.join("")}` };
const SMALL_HEAP = { nodeArguments: ["--max-old-space-size=24"] };

const jobOf = (stages) => `source rows { k: string, at: timestamp, n: int } eventTime(at)
output held = rows -> ${stages}`;
const COLLECT = jobOf("window tumbling(365d) -> aggregate { n: collect({ k, n }).length }");

test.each([
  ["collect", COLLECT],
  [
    "windows that the first rows open",
    jobOf("keyBy k -> window sliding(100s, 1s) -> trigger count(9) -> aggregate { n: count() }"),
  ],
])("a heap full of %s ends the run with an error that names the window", async (_, job) => {
  const { path, run } = await runnerFor(job, FILES);
  const { status, errors } = run(["in.csv", "--stats=stats.json"], SMALL_HEAP);
  expect(errors).toMatch(/^job.wdsl:2:\d+: error\[out-of-memory\]: .* 24 MiB; held \(job/m);
  expect(status).toBe(1);
  expect(JSON.parse(readFileSync(path("stats.json"), "utf8")).outcome).toBe("failed");
});

test("with a larger heap, the job goes on from its last checkpoint", async () => {
  const { run } = await runnerFor(COLLECT, FILES);
  const argv = ["in.csv", "--checkpoint=state", "--checkpoint-every=1ms"];
  expect(run(argv, SMALL_HEAP).errors).toContain("error[out-of-memory]");
  const { status, rows, errors } = run(["in.csv", "--checkpoint=state"]);
  expect([status, rows, errors]).toEqual([0, [{ n: ROWS }], expect.stringContaining("resumed")]);
});

test("a job that fits a small heap is left alone", async () => {
  const { run } = await runnerFor(COLLECT.replace("365d", "10s"), FILES);
  const { status, rows } = run(["in.csv"], SMALL_HEAP);
  expect([status, rows.length]).toEqual([0, ROWS / 10_000]);
});
