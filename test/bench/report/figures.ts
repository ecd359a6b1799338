import { ceilingName } from "../ceiling.js";
import { RIVALS } from "../contenders.js";
import type { Measurement } from "../measure.js";
import { summaryOf, type CaseResult, type Results } from "../results.js";
import { nameOf, type Setting, type WorkloadName } from "../setting.js";

export const PEER_TITLES = { duckdb: "DuckDB", polars: "Polars" } as const;

/** Runs of one command that differ by more than this cannot show a few percent. */
const MAX_SPREAD = 1.5;

export interface Figure {
  readonly value: number;
  /** A run was stopped, so the true value is higher or lower. */
  readonly bound?: "over" | "under";
  /** The peer that it is against. */
  readonly peer?: string;
}

/** Nothing from a case in which a run failed or the outputs differed. */
export function measured(
  results: Results,
  name: string,
  entrant = "wdsl",
): Measurement | undefined {
  const result = results.cases[name];
  const standing = result?.failures.length === 0 ? result.standings[entrant] : undefined;
  return standing && summaryOf(standing);
}

/** What a case measured besides its runs, unless it failed. */
export function otherFigures(results: Results, name: string): CaseResult["figures"] {
  const result = results.cases[name];
  return result?.failures.length === 0 ? result.figures : undefined;
}

export function timeRatio(top?: Measurement, bottom?: Measurement): Figure | undefined {
  if (!top || !bottom || (top.isOverLimit && bottom.isOverLimit)) return undefined;
  const value = top.seconds / bottom.seconds;
  return { value, bound: top.isOverLimit ? "over" : bottom.isOverLimit ? "under" : undefined };
}

/** Against the faster peer, which is unknown unless both ran. */
export function speedUp(results: Results, setting: Setting): Figure | undefined {
  const name = nameOf(setting, results.rows);
  const figures = RIVALS.map((rival) => {
    const figure = timeRatio(measured(results, name, rival), measured(results, name));
    return figure && { ...figure, peer: PEER_TITLES[rival] };
  });
  if (!figures.every((figure) => figure !== undefined)) return undefined;
  return figures.reduce((least, figure) => (figure.value < least.value ? figure : least));
}

export function peakMemory(results: Results, setting: Setting): Figure | undefined {
  const run = measured(results, nameOf(setting, results.rows));
  if (!run?.peakMegabytes) return undefined;
  return { value: run.peakMegabytes, bound: run.isOverLimit ? "over" : undefined };
}

/** In percent, (one ÷ two threads) ÷ (2 × one ÷ side by side). The time of one thread cancels. */
export function ceilingShare(results: Results, workload: WorkloadName): Figure | undefined {
  const name = ceilingName(workload);
  const ratio = timeRatio(
    measured(results, name, "two runs"),
    measured(results, name, "2 threads"),
  );
  return ratio && { ...ratio, value: (100 * ratio.value) / 2 };
}

/** Nothing from runs that are too short to hold three checkpoints, or too unsteady. */
export function checkpointCost(results: Results): Figure | undefined {
  const checkpointed = measured(results, "checkpoints");
  if (!checkpointed || checkpointed.seconds <= 30) return undefined;
  const isSteady = Object.values(results.cases.checkpoints.standings).every(({ runs }) => {
    const times = runs.map(({ seconds }) => seconds);
    return Math.max(...times) <= MAX_SPREAD * Math.min(...times);
  });
  return isSteady ? timeRatio(checkpointed, measured(results, "checkpoints", "none")) : undefined;
}

export function formatFigure(figure: Figure | undefined, unit = "×"): string {
  if (!figure) return "not measured";
  const { value, bound, peer } = figure;
  const digits = unit !== "×" ? 0 : value < 10 ? 2 : 1;
  return [bound, value.toFixed(digits) + unit, peer].filter(Boolean).join(" ");
}
