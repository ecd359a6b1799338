import type { Counter, LostRows } from "../../engine/job/index.js";

/** What one or more key groups have counted since they started. */
export interface Tally {
  readonly keys: number;
  readonly openWindows: number;
  /** The largest number that a row has been given for its order of arrival. */
  readonly arrival: number;
  readonly results: number;
  readonly inNoWindow: number;
  readonly neverFired: number;
  /** Both by filter or `flatMap`. */
  readonly passed: readonly number[];
  readonly filtered: readonly number[];
}

export function addTallies(one: Tally, other: Tally): Tally {
  const sums = (name: "passed" | "filtered"): number[] =>
    one[name].map((count, at) => count + other[name][at]);
  return {
    keys: one.keys + other.keys,
    openWindows: one.openWindows + other.openWindows,
    arrival: Math.max(one.arrival, other.arrival),
    results: one.results + other.results,
    inNoWindow: one.inNoWindow + other.inNoWindow,
    neverFired: one.neverFired + other.neverFired,
    passed: sums("passed"),
    filtered: sums("filtered"),
  };
}

/** Adds what the groups have counted between two tallies to the counts of the whole job. */
export function carryOver(
  before: Tally | undefined,
  after: Tally,
  window: { rows: number; readonly lost: LostRows },
  counters: readonly Counter[],
): void {
  window.rows += after.results - (before?.results ?? 0);
  window.lost.inNoWindow += after.inNoWindow - (before?.inNoWindow ?? 0);
  window.lost.neverFired += after.neverFired - (before?.neverFired ?? 0);
  counters.forEach((counter, at) => {
    counter.rows += after.passed[at] - (before?.passed[at] ?? 0);
    counter.filtered += after.filtered[at] - (before?.filtered[at] ?? 0);
  });
}
