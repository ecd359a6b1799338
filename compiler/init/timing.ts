import type { TimeForm } from "./time-forms.js";

const UNITS = { d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000, ms: 1 };
const { d, h, m, s } = UNITS;
const WINDOW_SIZES = [s, 10 * s, m, 5 * m, 15 * m, h, 6 * h, d, 7 * d, 30 * d, 365 * d];
const MOST_WINDOWS = 100;
/** Smaller windows than this would mostly repeat the rows. */
const FEWEST_ROWS_A_WINDOW = 5;

export interface Timing {
  readonly windowSize: string;
  /** Absent if the rows are in order, or will be sorted. */
  readonly outOfOrder?: string;
  readonly needsSort: boolean;
  readonly explanation: string;
}

export function timingOf(time: TimeForm, rowsOfAKey: number): Timing {
  const windows = Math.min(MOST_WINDOWS, Math.ceil(rowsOfAKey / FEWEST_ROWS_A_WINDOW));
  const size = WINDOW_SIZES.find((size) => time.span <= size * windows) ?? 365 * d;
  const windowSize = durationText(size);
  if (time.disorder === 0) {
    return { windowSize, needsSort: false, explanation: "The rows are in order of time." };
  }
  const disorder = durationText(time.disorder);
  const isNewestFirst = time.stepsBack > time.stepsForward && time.disorder > time.span / 2;
  // Waiting this long would keep much of the file's windows open at once.
  if (isNewestFirst || time.disorder > Math.max(m, time.span / 4)) {
    const cause = isNewestFirst
      ? "The rows run newest first"
      : `Time goes back by up to ${disorder}`;
    return { windowSize, needsSort: true, explanation: `${cause}, so the job needs --sort.` };
  }
  const explanation = `Rows come up to ${disorder} behind earlier ones, so windows wait that long.`;
  return { windowSize, outOfOrder: disorder, needsSort: false, explanation };
}

/** In one unit, rounded up by less than half. */
function durationText(millis: number): string {
  const [name, unit] = Object.entries(UNITS).find(
    ([, unit]) => millis % unit === 0 || millis >= 2 * unit,
  ) ?? ["ms", 1];
  return `${Math.ceil(millis / unit)}${name}`;
}
