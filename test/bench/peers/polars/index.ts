import { execFileSync } from "node:child_process";
import { inProject } from "../../folders.js";
import { datasetOf } from "../../inputs/datasets.js";
import type { Inputs } from "../../inputs/index.js";
import type { Command } from "../../measure.js";
import { slidingWindowOf, type Setting } from "../../setting.js";
import { pythonWith } from "../python.js";

const SCRIPT = inProject("test/bench/peers/polars/run.py");

export function polarsVariants(
  setting: Setting,
  inputs: Inputs,
  output: string,
): Record<string, Command> {
  const fields = datasetOf(setting).sources;
  const job = JSON.stringify({ ...setting, ...slidingWindowOf(setting), inputs, fields });
  const args = [`POLARS_MAX_THREADS=${setting.threads}`, ...pythonWith("polars"), SCRIPT, job];
  const names: string[] = JSON.parse(execFileSync("env", args, { encoding: "utf8" }));
  return Object.fromEntries(names.map((name) => [name, ["env", ...args, name, output]]));
}
