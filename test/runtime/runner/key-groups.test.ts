// What random jobs do not reach: faults, bad rows, odd rows, large firings and the choice to split.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { run } from "../../../runtime/runner/run.js";
import { isWorthSplitting } from "../../../runtime/runner/groups/split-policy.js";
import { jsonLines } from "../../properties/files.js";
import { loadJob } from "../../support/load-job.js";
import { runnerFor } from "../../support/runner.js";
import { FakeHost, folderWith } from "./fake-host.js";

const SOURCE =
  "source rows { key: string, at: timestamp(unit: milliseconds), n: int } eventTime(at)";
const jobWith = (window: string, fields = "total: sum(n)") =>
  `${SOURCE}\noutput results = rows -> keyBy key -> window ${window} -> aggregate { key, ${fields} }`;
const rowsOf = (count: number, keys: number) =>
  Array.from({ length: count }, (_, at) => ({ key: `key ${(at * 7919) % keys}`, at, n: at % 10 }));

/** Runs a job whole and split, expects the same of both, and returns that. */
async function alike(job: string, input: string, argv: string[] = [], groups = 5) {
  const path = folderWith({ "rows.jsonl": input });
  const { definition } = loadJob(job);
  const outcomes = [];
  for (const count of [1, groups]) {
    const host = new FakeHost();
    const own = argv.map((one) => one.replace("BAD", path("bad")));
    const status = await run(
      definition,
      [path("rows.jsonl"), ...own, `--key-groups=${count}`],
      host,
    );
    const bad = argv.includes("BAD") ? readFileSync(path("bad"), "utf8") : "";
    outcomes.push({ status, output: host.output, errors: host.errors, bad });
  }
  expect(outcomes[1]).toEqual(outcomes[0]);
  return outcomes[0];
}

const HUGE = 2 ** 53 - 1;
const withRow = (at: number, row: object) => rowsOf(400, 9).with(at, { key: "key 1", at, ...row });

test.each([
  ["in a row", jobWith("tumbling(20ms)"), 'key: "key 1"'],
  [
    "behind a filter",
    jobWith("tumbling(20ms)").replace("rows ->", "rows -> filter n != 3 ->"),
    "rows.jsonl:207",
  ],
  [
    "in a filter",
    jobWith("tumbling(20ms)").replace("rows ->", "rows -> filter n + 1 != 4 ->"),
    "rows.jsonl:206",
  ],
  ["in a firing", jobWith("tumbling(20ms)", "twice: 2 * max(n)"), "rows.jsonl:221"],
  [
    "in a later window",
    `${jobWith("tumbling(20ms)", "most: max(n)")} -> window tumbling(40ms) -> aggregate { sum: sum(most) }`,
    "rows.jsonl:221",
  ],
])("a fault %s stops the job at the same result, and names the same row", async (_, job, row) => {
  const rows = withRow(205, { n: HUGE }).with(206, { key: "key 1", at: 206, n: 5 });
  const late = rows.with(100, { key: "a", at: 1, n: 1 }).with(300, { key: "a", at: 1, n: 1 });
  const { status, output, errors } = await alike(job, jsonLines(late));
  expect([status, output !== ""]).toEqual([1, true]);
  expect(errors).toContain("error[int-overflow]");
  expect(errors).toContain(row);
  expect(errors).toMatch(/1 of [\d,]+ rows? w\w+ late/);
});

test("a bad row stops the job after the results before it", async () => {
  const { output, errors } = await alike(
    jobWith("tumbling(20ms)"),
    jsonLines(withRow(300, { n: "x" })),
  );
  expect(errors).toContain("rows.jsonl:301: error[bad-row]");
  expect(output.split("\n")).toHaveLength(14 * 9 + 1);
});

test.each([[[]], [["--bad-rows", "BAD"]]])(
  "a fault hides later bad rows, with %j",
  async (argv) => {
    const rows = withRow(305, { n: HUGE }).with(306, { key: "key 1", at: 306, n: 5 });
    const { errors, bad } = await alike(
      jobWith("tumbling(20ms)"),
      jsonLines(rows.with(310, {})),
      argv,
    );
    expect([errors.includes("bad-row"), bad]).toEqual([false, ""]);
  },
);

test("lists, null records, escapes and long texts reach the groups whole", async () => {
  const job = `source rows { key: string?, at: timestamp, inner: { name: string, tags: [string] }? } eventTime(at)
    output results = rows -> keyBy key -> window session(1s) -> aggregate { key, all: collect(inner) }`;
  const keys = [null, "", "é", 'q"\\', "\ud800", "a".repeat(40_000), "twelve bytes"];
  const rows = Array.from({ length: 90 }, (_, at) => ({
    key: keys[at % keys.length],
    at: 1.7e12 + 100 * at,
    inner: at % 3 ? { name: keys[1 + (at % 6)], tags: ["x", `\n${at}`] } : null,
  }));
  // The same key, spelled with an escape.
  const input = jsonLines(rows).replace("twelve bytes", "twelve\\u0020bytes");
  const { output } = await alike(job, input);
  expect(output.trim().split("\n")).toHaveLength(keys.length);
});

test.each(["tumbling(1h)", "sliding(1h, 20m)", "session(1h)", "global() -> trigger endOfInput()"])(
  "groups pause within a large firing of %s, and go on in order",
  async (window) => {
    const fields = `total: sum(n), padding: "${"x".repeat(500)}"`;
    const { output } = await alike(jobWith(window, fields), jsonLines(rowsOf(6000, 3000)), [], 2);
    expect(output.split("\n").length).toBeGreaterThan(3000);
  },
);

test.each([[["--sort"]], [["--output-format=csv"]]])("it splits with %j", async (argv) => {
  const rows = rowsOf(3000, 50).toReversed();
  const { status, errors } = await alike(jobWith("tumbling(20ms)"), jsonLines(rows), argv);
  expect([status, errors.includes("not-split")]).toEqual([0, false]);
});

test.each([
  [jobWith("tumbling(1s)"), ["-"], "the rows of a pipe"],
  [jobWith("tumbling(1s)"), ["rows.jsonl", "--output-format=table"], "the table format"],
  [jobWith("tumbling(1s, emitEmpty: true)"), ["rows.jsonl"], "wdsl explain says why"],
])("--key-groups warns where it cannot apply", async (job, argv, cause) => {
  const input = jsonLines(rowsOf(10, 3));
  const { run } = await runnerFor(job, { "rows.jsonl": input });
  const { status, errors } = run([...argv, "--key-groups=4"], { input });
  expect([status, errors]).toEqual([0, expect.stringMatching(`warning.not-split.*${cause}`)]);
});

test("a job with many keys is split in mid-run, on threads or where none may start", async () => {
  const rows = rowsOf(100_000, 50_021).map((row) => ({ ...row, padding: "x".repeat(300) }));
  const { run, path } = await runnerFor(jobWith("sliding(100s, 50s)"), {
    "rows.jsonl": jsonLines(rows),
  });
  const { output } = run(["rows.jsonl", "--key-groups=1"]);
  const flag = process.allowedNodeEnvironmentFlags.has("--permission") ? "" : "experimental-";
  const nodeArguments = [
    `--${flag}permission`,
    "--allow-fs-read=*",
    `--allow-fs-write=${path("*")}`,
  ];
  // This says which threads are given key groups.
  const spy = `import { isMainThread, workerData } from "node:worker_threads"; import { writeSync } from "node:fs";
    if (!isMainThread && workerData.share) writeSync(2, "share");`;
  writeFileSync(path("spy.mjs"), spy + readFileSync(path("job.mjs"), "utf8").replace(/^#!.*/, ""));
  const split = spawnSync(process.execPath, ["spy.mjs", "rows.jsonl", "--threads=3"], {
    cwd: path("."),
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  expect([split.stdout === output, split.stderr]).toEqual([true, "shareshare"]);
  expect(run(["rows.jsonl", "--threads=3"], { nodeArguments }).output === output).toBe(true);
  expect(output.length).toBeGreaterThan(1e6);
});

test.each([
  ["few keys", { keys: 10_000, rows: 10_000 }, false],
  ["keys that have begun to repeat", { keys: 33_000, rows: 40_000 }, false],
  ["keys that hardly repeat", { keys: 33_000, rows: 33_500 }, true],
  ["100,000 keys on two threads", { keys: 100_000, rows: 1e7 }, false],
  ["100,000 keys on four threads", { keys: 100_000, rows: 1e7, threads: 4 }, true],
  ["a million keys on one thread", { keys: 1e6, rows: 1e7, threads: 1 }, false],
  ["a small input", { keys: 1e6, rows: 1e6, inputBytes: 1e7 }, false],
])("the choice to split, with %s", (_, load, expected) => {
  const whole = { threads: 2, inputBytes: 1e9, ...load };
  expect(isWorthSplitting(whole, { scattersState: false })).toBe(expected);
});

test("a group's thread that runs out of memory ends the run with an error", async () => {
  const job = jobWith("tumbling(1d)", "all: collect([key, key + key, key + key + key])");
  const { run } = await runnerFor(job, { "rows.jsonl": jsonLines(rowsOf(900_000, 1)) });
  const threads = ["--threads=8", "--key-groups=8"];
  const { status, errors } = run(["rows.jsonl", ...threads], {
    nodeArguments: ["--max-old-space-size=32"],
  });
  expect([status, errors]).toEqual([1, expect.stringContaining("error[out-of-memory]")]);
});
