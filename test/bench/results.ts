import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { dirname } from "node:path";
import { inProject } from "./folders.js";
import { median, type Measurement } from "./measure.js";

export const RESULTS_FILE = inProject("test/bench/.cache/results.json");
export const USUAL_ROWS = 10_000_000;

export interface Standing {
  readonly variant: string;
  readonly runs: Measurement[];
}

export interface CaseResult {
  /** By the entrant's name. */
  readonly standings: Readonly<Record<string, Standing>>;
  /** With any of these, none of the case's times count. */
  readonly failures: readonly string[];
  readonly outputRows?: number;
  readonly figures?: Readonly<Record<string, number>>;
}

export interface Results {
  readonly rows: number;
  readonly machine: string;
  readonly cases: Record<string, CaseResult>;
}

export function newResults(rows = USUAL_ROWS): Results {
  const machine = `${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`;
  return { rows, machine, cases: {} };
}

export function readResults(path: string): Results | undefined {
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

export function writeResults(path: string, results: Results): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.draft`, `${JSON.stringify(results, undefined, 2)}\n`);
  renameSync(`${path}.draft`, path);
}

/** Median times and the highest peak. */
export function summaryOf({ runs }: Standing): Measurement {
  const work = runs.flatMap(({ workSeconds }) => workSeconds ?? []);
  const peaks = runs.flatMap(({ peakMegabytes }) => peakMegabytes ?? []);
  return {
    seconds: median(runs.map(({ seconds }) => seconds)),
    workSeconds: work.length > 0 ? median(work) : undefined,
    peakMegabytes: peaks.length > 0 ? Math.max(...peaks) : undefined,
    isOverLimit: runs.some(({ isOverLimit }) => isOverLimit),
  };
}

export function formatSeconds(seconds: number): string {
  return `${seconds.toFixed(seconds < 0.1 ? 3 : seconds < 10 ? 2 : 1)} s`;
}

/** Such as "12.1 s, 8.30 s without start-up, 900 MB (sql, 1 run)". */
export function describeStanding(standing: Standing): string {
  const { seconds, workSeconds, peakMegabytes, isOverLimit } = summaryOf(standing);
  const time = (value: number) => `${isOverLimit ? "over " : ""}${formatSeconds(value)}`;
  const figures = [
    time(seconds),
    workSeconds && `${time(workSeconds)} without start-up`,
    peakMegabytes && `${peakMegabytes.toFixed(0)} MB`,
  ];
  const { length } = standing.runs;
  const notes = [
    standing.variant !== "only" && standing.variant,
    `${length} run${length > 1 ? "s" : ""}`,
  ];
  return `${figures.filter(Boolean).join(", ")} (${notes.filter(Boolean).join(", ")})`;
}
