import { JobFault } from "../core/job-fault.js";

export interface Bounds {
  readonly start: number;
  readonly end: number;
}

export const MOST_WINDOWS_PER_ROW = 100_000;

/** Checks a window that a job's own assigner emitted as a row's `count`th. */
export function assignedWindow(window: Bounds, count: number, place: string): Bounds {
  if (count > MOST_WINDOWS_PER_ROW) {
    const reason = `the assigner put one row in more than ${MOST_WINDOWS_PER_ROW} windows`;
    throw new JobFault(place, "too-many-windows", reason);
  }
  if (!(window.start < window.end && Number.isFinite(window.end - window.start))) {
    const reason = "the assigner emitted a window that does not end after it starts";
    throw new JobFault(place, "empty-window", reason);
  }
  return window;
}
