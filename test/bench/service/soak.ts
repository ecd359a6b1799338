// Feeds a job keys that never come back, and watches whether its memory stays flat.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Command, InvalidArgumentError } from "commander";
import type { Counts } from "../../../runtime/engine/job/counts.js";
import { cacheFolder } from "../folders.js";
import { newResults, readResults, RESULTS_FILE, writeResults } from "../results.js";
import { buildRunner } from "../runner.js";
import { earlyAndLate, MAX_GROWTH } from "./growth.js";

const WINDOWS = {
  tumbled: "tumbling(2s)",
  slid: "sliding(4s, 1s)",
  sessions: "session(1s)",
  counted: "count(3, expireAfter: 2s)",
};
const JOB = [
  "source events { visitor: string, at: timestamp, value: float } eventTime(at, outOfOrder: 1s)",
  ...Object.entries(WINDOWS).map(
    ([name, window]) =>
      `output ${name} = events -> keyBy visitor -> window ${window} -> aggregate { visitor, n: count(), total: sum(value) }`,
  ),
].join("\n");
/** Not a multiple of the count window's size, so that every key leaves state to expire. */
const ROWS_PER_KEY = 4;
const TICKS_PER_SECOND = 10;
const START = Date.UTC(2024, 2, 1);

const command: Command = new Command("npm run bench:soak --")
  .option("--minutes <number>", "how long to run", atLeast(0.1), 10)
  .option("--rate <rows>", "rows a second", atLeast(10), 10_000)
  .option("--results <file>", "where results are kept", RESULTS_FILE)
  .parse();
const options = command.opts<{ minutes: number; rate: number; results: string }>();

function atLeast(least: number): (text: string) => number {
  return (text) => {
    if (Number(text) >= least && Number.isFinite(Number(text))) return Number(text);
    throw new InvalidArgumentError(`It must be a number of at least ${least}.`);
  };
}

function rowAt(index: number): string {
  const at = START + Math.floor((index * 1000) / options.rate);
  const visitor = `visitor-${Math.floor(index / ROWS_PER_KEY)}`;
  return `{"visitor":"${visitor}","at":${at},"value":${(index % 1000) / 8}}\n`;
}

function residentMegabytes(processId: number | undefined): number {
  const kibibytes = execFileSync("ps", ["-o", "rss=", "-p", `${processId}`], { encoding: "utf8" });
  return (Number(kibibytes) * 1024) / 1e6;
}

const scratch = mkdtempSync(join(cacheFolder("scratch"), "soak-"));
const inScratch = (name: string): string => join(scratch, name);
const runner = await buildRunner({ name: inScratch("job.wdsl"), text: JOB }, inScratch("job.mjs"));
// One file is enough to be synced with each checkpoint, and the sliding results would be large.
const placeOf = (name: string): string =>
  name === "tumbled" ? inScratch("out.jsonl") : "/dev/null";
const call = [
  ...["--checkpoint", inScratch("checkpoints"), "--stats", inScratch("stats.json")],
  ...Object.keys(WINDOWS).flatMap((name) => ["--output", `${name}=${placeOf(name)}`]),
];
const job = spawn(process.execPath, [runner, ...call], { stdio: ["pipe", "ignore", "pipe"] });
let messages = "";
job.stderr.on("data", (text) => (messages += text));
job.stdin.on("error", () => undefined);
job.on("close", (status) => {
  if (status !== 0) command.error(`The job failed:\n${messages}`);
});
process.on("exit", () => {
  job.kill("SIGKILL");
  rmSync(scratch, { recursive: true, force: true });
});
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));

const samples: number[] = [];
const started = performance.now();
let rows = 0;
for (let tick = 1; tick <= options.minutes * 60 * TICKS_PER_SECOND; tick++) {
  let text = "";
  while (rows < (tick * options.rate) / TICKS_PER_SECOND) text += rowAt(rows++);
  await new Promise((resolve) => job.stdin.write(text, resolve));
  await sleep(Math.max(0, started + (tick * 1000) / TICKS_PER_SECOND - performance.now()));
  if (tick % TICKS_PER_SECOND !== 0) continue;
  samples.push(residentMegabytes(job.pid));
  if (samples.length % 15 === 0)
    console.log(`${samples.length} s: ${samples.at(-1)?.toFixed(0)} MB`);
}
job.stdin.end();
await once(job, "close");

const counts: Counts = JSON.parse(readFileSync(inScratch("stats.json"), "utf8"));
const keys = Math.ceil(rows / ROWS_PER_KEY);
const failures = [
  ...counts.sources
    .filter(({ out }) => out !== rows)
    .map(({ out }) => `it took ${out} of ${rows} rows`),
  ...counts.outputs
    .filter((output) => output.rows < keys - 1)
    .map(({ name }) => `${name} lacks keys`),
];
const { early, late } = earlyAndLate(samples);
const results = readResults(options.results) ?? newResults();
const figures = { minutes: options.minutes, rows, keys, early, late };
results.cases.soak = { standings: {}, failures, figures };
writeResults(options.results, results);

console.log(`${keys} keys: ${early.toFixed(1)} MB early, ${late.toFixed(1)} MB late`);
if (late > early * MAX_GROWTH) failures.push("memory grew");
if (failures.length > 0) command.error(`FAILED ${failures.join("; ")}`);
