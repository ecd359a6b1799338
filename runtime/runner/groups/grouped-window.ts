import type { Operator } from "../../engine/job/index.js";
import type { Progress, SavedEntry, SaveEntry, SaveLine } from "../../engine/state/saved-state.js";
import type { Tally } from "./tally.js";

/** The part of the window's work that its key groups do. */
export interface WindowGroups {
  readonly watermark: number;
  readonly tally: Tally | undefined;
  advanceWatermark(watermark: number): void;
  finish(): void;
  restore(progress: Progress, entries: readonly SavedEntry[]): void;
  save(saveLine: SaveLine): void;
}

/**
 * Stands for a window whose state lies in key groups. The counts stay in the window that it has
 * replaced.
 */
export class GroupedWindow implements Operator {
  readonly name: string;
  readonly place: string;
  readonly keepsLateRows: boolean;
  readonly allowedLateness: number;
  readonly shape: Operator["shape"];
  readonly lost: Operator["lost"];
  readonly lateRows: Operator["lateRows"];
  onLateRow = undefined;
  // Only a live input waits for timers, and a job that reads one is never split.
  readonly nextEventTimer = Infinity;
  readonly nextProcessingTimer = Infinity;

  constructor(
    private readonly replaced: Operator,
    private readonly groups: WindowGroups,
  ) {
    ({ name: this.name, place: this.place, shape: this.shape, lost: this.lost } = replaced);
    ({ keepsLateRows: this.keepsLateRows, allowedLateness: this.allowedLateness } = replaced);
    this.lateRows = replaced.lateRows;
  }

  get rows(): number {
    return this.replaced.rows;
  }

  get watermark(): number {
    return this.groups.watermark;
  }

  get openWindows(): number {
    return this.groups.tally?.openWindows ?? 0;
  }

  get progress(): Progress {
    const { watermark, tally } = this.groups;
    return { ...this.replaced.progress, watermark, arrival: tally?.arrival ?? 0 };
  }

  snapshot(_: SaveEntry, saveLine: SaveLine): void {
    this.groups.save(saveLine);
  }

  misfit(entries: readonly SavedEntry[]): string | undefined {
    return this.replaced.misfit(entries);
  }

  restore(progress: Progress, entries: readonly SavedEntry[]): void {
    this.replaced.restore(progress, []);
    this.groups.restore(progress, entries);
  }

  advanceWatermark(watermark: number): void {
    this.groups.advanceWatermark(watermark);
  }

  runProcessingTimers(): void {
    // A window that has any is never split.
  }

  finish(): void {
    this.groups.finish();
  }
}
