import { join } from "node:path";
import { inProject } from "./folders.js";
import type { Inputs } from "./inputs/index.js";
import { jobOf } from "./jobs.js";
import { duckdbVariants } from "./peers/duckdb/index.js";
import { flinkVariants } from "./peers/flink/index.js";
import { polarsVariants } from "./peers/polars/index.js";
import { VERSIONS } from "./peers/python.js";
import { outputIn, type Entrant } from "./race.js";
import { buildRunner } from "./runner.js";
import { nameOf, UNRIVALLED, type Setting } from "./setting.js";

export const PEERS = ["wc", "duckdb", "polars", "flink", "plain-node"] as const;
export type Peer = (typeof PEERS)[number];

/** wdsl's speed is given against the faster of these. The others run only when asked for. */
export const RIVALS = ["duckdb", "polars"] as const;

export function canRun(peer: Peer, { workload, threads }: Setting): boolean {
  if (UNRIVALLED.some((name) => name === workload)) return false;
  if (peer === "flink") return workload !== "meters";
  return peer !== "plain-node" || (threads === 1 && ["tumbling", "irregular"].includes(workload));
}

export async function wdslEntrant(
  setting: Setting,
  inputs: Inputs,
  scratch: string,
): Promise<Entrant> {
  const job = { name: join(scratch, "job.wdsl"), text: jobOf(setting) };
  const runner = await buildRunner(job, join(scratch, "job.mjs"));
  const files = Object.entries(inputs).flatMap(([name, file]) => ["--input", `${name}=${file}`]);
  const threads = ["--threads", String(setting.threads)];
  return { name: "wdsl", variants: { only: [process.execPath, runner, ...files, ...threads] } };
}

export function peerEntrant(
  name: Peer,
  setting: Setting,
  inputs: Inputs,
  scratch: string,
): Entrant {
  const files = Object.values(inputs);
  // The winner on one thread serves two as well, which halves the trials.
  const task = (version: string): string =>
    `${name} ${version}, ${nameOf({ ...setting, threads: 1 }, 0)}`;
  const output = outputIn(scratch);
  switch (name) {
    case "wc":
      return { name, variants: { only: ["wc", "-l", ...files] }, isUncompared: true };
    case "duckdb":
      return {
        name,
        task: task(VERSIONS.duckdb),
        variants: duckdbVariants(setting, inputs, output),
      };
    case "polars":
      return {
        name,
        task: task(VERSIONS.polars),
        variants: polarsVariants(setting, inputs, output),
      };
    case "flink":
      return { name, variants: flinkVariants(setting, files, scratch) };
    case "plain-node": {
      const script = inProject("test/bench/peers/plain-node.mjs");
      return { name, variants: { only: [process.execPath, script, ...files] } };
    }
  }
}
