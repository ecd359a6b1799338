import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { canRun, peerEntrant, PEERS, wdslEntrant, type Peer } from "./contenders.js";
import { inProject } from "./folders.js";
import { inputsOf } from "./inputs/index.js";
import { jobOf } from "./jobs.js";
import type { Command } from "./measure.js";
import type { Entrant, Rules } from "./race.js";
import { checkpoints } from "./service/checkpoints.js";
import {
  FORMATS,
  KEY_COUNTS,
  nameOf,
  OVERLAPS,
  settingOf,
  THREADS,
  TIMES,
  WORKLOADS,
} from "./setting.js";
import type { Setting, WorkloadName } from "./setting.js";

/** Commands that are timed against each other. A new measurement is a new case. */
export interface Case {
  readonly name: string;
  /** What the filters go by. */
  readonly traits: { readonly workload: string } & Partial<Omit<Setting, "workload">>;
  readonly peers: readonly Peer[];
  readonly rules?: Partial<Rules>;
  /** Does the untimed work. */
  prepare(scratch: string, rows: number): Promise<Entrant[]>;
  /** Measures what is not the time of a whole run, after those have succeeded. */
  figures?(scratch: string): Promise<Record<string, number>>;
}

const uncompared = (name: string, ...only: Command): Entrant => ({
  name,
  variants: { only },
  isUncompared: true,
});

const startUp: Case = {
  name: "start-up",
  traits: { workload: "start-up" },
  peers: [],
  rules: { runs: 21, skipsMemory: true },
  async prepare(scratch) {
    const setting = settingOf("tumbling", 10);
    const wdsl = await wdslEntrant(setting, inputsOf(setting), scratch);
    return [{ ...wdsl, isUncompared: true }, uncompared("node", process.execPath, "-e", "0")];
  },
};

const compiling: Case = {
  name: "compiler",
  traits: { workload: "compiler" },
  peers: [],
  async prepare(scratch) {
    execFileSync(process.execPath, [inProject("scripts/build.js")]);
    const { bin } = JSON.parse(readFileSync(inProject("package.json"), "utf8"));
    const job = join(scratch, "job.wdsl");
    writeFileSync(job, jobOf(settingOf("tumbling", 0)));
    const wdsl = [process.execPath, inProject(bin.wdsl)] as const;
    return [
      uncompared("check", ...wdsl, "check", job),
      uncompared("build", ...wdsl, "build", job, "-o", join(scratch, "job.mjs")),
    ];
  },
};

export const OTHER_CASES: readonly Case[] = [startUp, compiling, checkpoints];

/**
 * The most telling first. The usual selection changes one factor at a time, and asks the slow peers
 * only where a goal needs them. `chosenPeers` replaces that choice.
 */
export function casesOf(rows: number, isFull: boolean, chosenPeers?: readonly Peer[]): Case[] {
  function on(workload: WorkloadName, changes: Partial<Setting>, ...usualPeers: Peer[]): Case {
    const setting = settingOf(workload, rows, changes);
    const wanted = chosenPeers ?? (isFull ? PEERS : usualPeers);
    const peers = PEERS.filter(
      (peer) => peer !== "wc" && wanted.includes(peer) && canRun(peer, setting),
    );
    return {
      name: nameOf(setting, rows),
      traits: setting,
      peers,
      async prepare(scratch) {
        const inputs = inputsOf(setting);
        const entrantOf = (peer: Peer) => peerEntrant(peer, setting, inputs, scratch);
        // The floor goes first, which also brings the file into memory for the others.
        return [
          entrantOf("wc"),
          await wdslEntrant(setting, inputs, scratch),
          ...peers.map(entrantOf),
        ];
      },
    };
  }

  const usual = [
    on("tumbling", {}, "duckdb", "flink", "plain-node"),
    on("tumbling", { threads: 2 }, "duckdb"),
    on("tumbling", { format: "csv" }, "duckdb"),
    on("tumbling", { format: "csv", threads: 2 }, "duckdb"),
    on("sliding", {}, "duckdb", "flink"),
    on("sessions", {}, "duckdb", "flink"),
    on("irregular", {}, "duckdb", "flink", "plain-node"),
    on("tumbling", { rows: Math.ceil(rows / 10) }),
    on("tumbling", { keys: 1_000_000 }, "duckdb"),
    ...OVERLAPS.map((workload) => on(workload, {})),
    ...OTHER_CASES,
    ...(["q5", "q7", "q8", "q11", "sliding-count", "evictor"] as const).map((workload) =>
      on(workload, {}, "duckdb", "flink"),
    ),
    on("tumbling", { times: "iso" }, "duckdb"),
    on("tumbling", { keys: 100 }, "duckdb"),
  ];
  if (!isFull) return usual;

  // The workload changes fastest, so that an input is used by all before the cache drops it.
  const product = FORMATS.flatMap((format) =>
    KEY_COUNTS.flatMap((keys) =>
      TIMES.flatMap((times) =>
        WORKLOADS.filter((workload) => workload !== "irregular" || format === "jsonl").flatMap(
          (workload) => THREADS.map((threads) => on(workload, { format, keys, times, threads })),
        ),
      ),
    ),
  );
  return [...new Map([...usual, ...product].map((each) => [each.name, each])).values()];
}
