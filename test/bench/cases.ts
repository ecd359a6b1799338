import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ceilingOf } from "./ceiling.js";
import { canRun, peerEntrant, PEERS, RIVALS, wdslEntrant, type Peer } from "./contenders.js";
import { inProject } from "./folders.js";
import { inputsOf } from "./inputs/index.js";
import { jobOf } from "./jobs.js";
import type { Command } from "./measure.js";
import type { Entrant, Rules } from "./race.js";
import { checkpoints } from "./service/checkpoints.js";
import {
  CEILINGS,
  exists,
  FORMATS,
  GRID,
  KEY_COUNTS,
  meterSettings,
  nameOf,
  OVERLAPS,
  settingOf,
  THREADS,
  TIMES,
  VARIATIONS,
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
    const empty = join(scratch, "empty.mjs");
    writeFileSync(empty, "");
    return [
      { ...wdsl, isUncompared: true },
      uncompared("node", process.execPath, "-e", "0"),
      uncompared("empty", process.execPath, empty),
      uncompared("parsing", process.execPath, "--check", join(scratch, "job.mjs")),
    ];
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

/** wdsl against itself. These take turns too, as the machine's speed drifts from case to case. */
function among(
  name: string,
  settings: (rows: number) => Record<string, Setting>,
  rules: Partial<Rules> = { runs: 7 },
): Case {
  return {
    name,
    traits: { workload: name },
    peers: [],
    rules: { ...rules, patience: Infinity },
    async prepare(scratch, rows) {
      const entrants: Entrant[] = [];
      for (const [entrant, setting] of Object.entries(settings(rows))) {
        const folder = join(scratch, entrant);
        mkdirSync(folder);
        const wdsl = await wdslEntrant(setting, inputsOf(setting), folder);
        entrants.push({ ...wdsl, name: entrant, isUncompared: true });
      }
      return entrants;
    },
  };
}

const scaling = among("scaling", (rows) => ({
  tumbling: settingOf("tumbling", rows),
  threads: settingOf("tumbling", rows, { threads: 2 }),
  sliding: settingOf("sliding", rows),
  tenth: settingOf("tumbling", Math.ceil(rows / 10)),
}));

const overlaps = among("overlaps", (rows) =>
  Object.fromEntries(OVERLAPS.map((workload) => [workload, settingOf(workload, rows)])),
);

const distinct = among(
  "distinct",
  (rows) => ({
    tenth: settingOf("distinct", Math.ceil(rows / 10)),
    whole: settingOf("distinct", rows),
  }),
  { limit: 120 },
);

function against(wanted: readonly Peer[], setting: Setting, usualRows: number): Case {
  const peers = PEERS.filter(
    (peer) => peer !== "wc" && wanted.includes(peer) && canRun(peer, setting),
  );
  return {
    name: nameOf(setting, usualRows),
    traits: setting,
    peers,
    async prepare(scratch) {
      const inputs = inputsOf(setting);
      const entrantOf = (peer: Peer): Entrant => peerEntrant(peer, setting, inputs, scratch);
      // The floor goes first, which also brings the file into memory for the others.
      return [
        entrantOf("wc"),
        await wdslEntrant(setting, inputs, scratch),
        ...peers.map(entrantOf),
      ];
    },
  };
}

/** Those that a goal names, then each workload with one factor changed, then every combination. */
export type Breadth = "goals" | "wide" | "full";

/** The most telling first. */
export function casesOf(rows: number, breadth: Breadth, peers: readonly Peer[] = RIVALS): Case[] {
  const on = (setting: Setting): Case => against(peers, setting, rows);
  // The workload changes fastest, so that an input is used by all before the cache drops it.
  const across = (
    workloads: readonly WorkloadName[],
    variations: readonly Partial<Setting>[],
  ): Case[] =>
    variations
      .flatMap((changes) => workloads.map((workload) => settingOf(workload, rows, changes)))
      .filter(exists)
      .map(on);

  const goals = [
    ...THREADS.flatMap((threads) => meterSettings(rows, threads)).map(on),
    ...across(WORKLOADS, GRID),
    ...across(["general", "buffered"], [{}]),
    distinct,
    ...CEILINGS.map(ceilingOf),
    checkpoints,
  ];
  const wide = [
    scaling,
    overlaps,
    startUp,
    compiling,
    ...across(["general"], GRID),
    ...across(WORKLOADS, VARIATIONS),
  ];
  const combinations = FORMATS.flatMap((format) =>
    KEY_COUNTS.flatMap((keys) =>
      TIMES.flatMap((times) => THREADS.map((threads) => ({ format, keys, times, threads }))),
    ),
  );
  const more = { goals: [], wide, full: [...wide, ...across(WORKLOADS, combinations)] }[breadth];
  const all = [...goals, ...more];
  return all.filter(({ name }, at) => all.findIndex((other) => other.name === name) === at);
}
