import { median } from "../measure.js";

/** Flat memory: the end of a soak against its early part. */
export const MAX_GROWTH = 1.1;

/**
 * The memory of a run's second quarter and of its last, from evenly spaced samples. The first
 * quarter is left to warming up. Medians, because memory rises and falls with each collection.
 */
export function earlyAndLate(samples: readonly number[]): { early: number; late: number } {
  const quarter = Math.floor(samples.length / 4);
  return {
    early: median(samples.slice(quarter, 2 * quarter)),
    late: median(samples.slice(-quarter)),
  };
}
