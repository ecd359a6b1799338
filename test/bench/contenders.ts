import { join } from "node:path";
import { inProject } from "./folders.js";
import type { Inputs } from "./inputs/index.js";
import { jobOf } from "./jobs.js";
import { duckdbVariants } from "./peers/duckdb/index.js";
import { flinkVariants } from "./peers/flink/index.js";
import { outputIn, type Entrant } from "./race.js";
import { buildRunner } from "./runner.js";
import type { Setting } from "./setting.js";

export const PEERS = ["wc", "duckdb", "flink", "plain-node"] as const;
export type Peer = (typeof PEERS)[number];

export function canRun(peer: Peer, { workload, threads }: Setting): boolean {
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
  switch (name) {
    case "wc":
      return { name, variants: { only: ["wc", "-l", ...files] }, isUncompared: true };
    case "duckdb":
      return { name, variants: duckdbVariants(setting, inputs, outputIn(scratch)) };
    case "flink":
      return { name, variants: flinkVariants(setting, files, scratch) };
    case "plain-node": {
      const script = inProject("test/bench/peers/plain-node.mjs");
      return { name, variants: { only: [process.execPath, script, ...files] } };
    }
  }
}
