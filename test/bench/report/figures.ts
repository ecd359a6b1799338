import type { Measurement } from "../measure.js";
import { summaryOf, type CaseResult, type Results } from "../results.js";

export const PEER_TITLES = {
  duckdb: "DuckDB",
  flink: "Flink",
  "plain-node": "Plain Node",
} as const;
export type Rival = keyof typeof PEER_TITLES;
export const RIVALS = Object.keys(PEER_TITLES) as Rival[];

export interface Figure {
  readonly value: number;
  /** A run was stopped, so the true value is higher or lower. */
  readonly bound?: "over" | "under";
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

/** Flink's start-up is left out, and everyone else's counts. */
export function timeRatio(top?: Measurement, bottom?: Measurement): Figure | undefined {
  if (!top || !bottom || (top.isOverLimit && bottom.isOverLimit)) return undefined;
  const value = (top.workSeconds ?? top.seconds) / bottom.seconds;
  return { value, bound: top.isOverLimit ? "over" : bottom.isOverLimit ? "under" : undefined };
}

export function speedUp(results: Results, name: string, rival: Rival): Figure | undefined {
  return timeRatio(measured(results, name, rival), measured(results, name));
}

export function formatFigure({ value, bound }: Figure, unit = "×"): string {
  const digits = value < 10 ? 2 : value < 100 ? 1 : 0;
  return `${bound ? `${bound} ` : ""}${value.toFixed(digits)}${unit}`;
}
