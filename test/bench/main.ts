import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { race, type Race } from "./race.js";
import type { Workload } from "./workload.js";
import { workloads } from "./workloads/index.js";

const options = new Command("npm run bench --")
  .option("--rows <count>", "rows of input", positiveInteger, 10_000_000)
  .option("--runs <count>", "timed runs of each contender", positiveInteger, 3)
  .addOption(new Option("--workload <name...>").choices(workloads.map(({ name }) => name)))
  .option("--keep", "keep the input and the built runner, for profiling")
  .parse()
  .opts<{ rows: number; runs: number; workload?: string[]; keep?: true }>();

function positiveInteger(text: string): number {
  const value = Number(text);
  if (Number.isSafeInteger(value) && value > 0) return value;
  throw new InvalidArgumentError("It must be a whole number above 0.");
}

function report(workload: Workload, { inputBytes, results }: Race): void {
  const size = `${options.rows.toLocaleString("en")} rows, ${(inputBytes / 1e6).toFixed(0)} MB`;
  console.log(`\n${workload.name}: ${size}, median of ${options.runs}, outputs agree`);
  for (const [index, { name, seconds, peakMegabytes }] of results.entries()) {
    const goal = name in workload.goals ? ` (goal: ${workload.goals[name]}×)` : "";
    const ratio = `${results[0].name} is ${(seconds / results[0].seconds).toFixed(2)}× as fast`;
    const memory = Number.isNaN(peakMegabytes) ? "?" : peakMegabytes.toFixed(0);
    const figures = `${seconds.toFixed(2).padStart(7)} s ${memory.padStart(6)} MB`;
    console.log(`  ${name.padEnd(12)}${figures}${index === 0 ? "" : `   ${ratio}${goal}`}`);
  }
}

console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0]?.model}`);
for (const workload of workloads) {
  if (options.workload && !options.workload.includes(workload.name)) continue;
  const scratch = mkdtempSync(join(tmpdir(), `wdsl-bench-${workload.name}-`));
  try {
    report(workload, race(workload, options.rows, options.runs, scratch));
  } catch (error) {
    console.error(`${workload.name}: ${(error as Error).message}`);
    process.exitCode = 1;
  } finally {
    if (options.keep) console.log(`  kept in ${scratch}`);
    else rmSync(scratch, { recursive: true });
  }
}
