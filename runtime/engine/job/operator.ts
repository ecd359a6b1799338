import type { Edge } from "./topology.js";
import type { Progress, SavedEntry, SaveEntry, SaveLine } from "../state/saved-state.js";

/** Counts, by cause, the rows that reached a window operator and are in none of its results. */
export class LostRows {
  late = 0;
  inNoWindow = 0;
  neverFired = 0;
}

/** A stretch of time without rows, for which `emitEmpty` gives each key `windows` results. */
export interface Gap {
  readonly from: number;
  readonly to: number;
  readonly windows: number;
}

/** What a host sees of a window operator, whatever its plan. */
export interface Operator {
  /** The declaration that holds the window. */
  readonly name: string;
  /** Its `window` stage, as `job.wdsl:LINE:COLUMN`. */
  readonly place: string;
  /** True if late rows go to a `lateData` stream, and so are not lost. */
  readonly keepsLateRows: boolean;
  readonly lost: LostRows;
  /** The number of results that it has passed on. */
  readonly rows: number;
  /** Counts the late rows, as the edge that a `lateData` stream starts from. */
  readonly lateRows: Edge;
  /** Told the time of each late row. */
  onLateRow: ((time: number) => void) | undefined;
  /** Told when time leaps so far that `emitEmpty` has a flood of windows to fire. */
  onLongGap?: ((gap: Gap) => void) | undefined;
  readonly allowedLateness: number;
  readonly watermark: number;
  /** The number of (key, window) pairs that hold state. */
  readonly openWindows: number;
  /** The earliest pending timers, or Infinity. */
  readonly nextEventTimer: number;
  readonly nextProcessingTimer: number;
  /** The text of each stage that its saved state depends on. A checkpoint must have the same. */
  readonly shape: Readonly<Record<string, string>>;
  /** The watermark and the counters, which a checkpoint holds beside the entries. */
  readonly progress: Progress;
  snapshot(save: SaveEntry, saveLine: SaveLine): void;
  /** Why it cannot take these entries although its shape is the same, if it cannot. */
  misfit(entries: readonly SavedEntry[]): string | undefined;
  restore(progress: Progress, entries: readonly SavedEntry[]): void;
  advanceWatermark(watermark: number): void;
  /** Runs the processing timers that the clock has passed. */
  runProcessingTimers(): void;
  /** The input has ended: fires what can still fire, and drops all state. */
  finish(): void;
}
