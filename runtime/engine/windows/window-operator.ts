import type { Clock } from "../job/clock.js";
import { LostRows, type Operator } from "../job/operator.js";
import { Pause } from "../job/pause.js";
import type { Keys } from "../keys/index.js";
import { Aggregates } from "../state/aggregates.js";
import type { WindowState } from "../state/window-state.js";
import type { KeyStates } from "../state/key-states.js";
import { entriesOf, type Progress, type SavedEntry, type SaveEntry } from "../state/saved-state.js";
import type { PaneTimers } from "../timers/pane-timers.js";
import type { SliceGeometry } from "./slice-geometry.js";
import { unslice } from "./unslice.js";

export type TimeDomain = "event" | "processing";
export type Timing = "early" | "onTime" | "late";

/** Passes a row, with its timestamp, to the next stage. */
export type Downstream<Row> = (row: Row, time: number) => void;

export interface WindowSettings {
  readonly name: string;
  readonly place: string;
  /** The assigner's time. Count and global windows have none. */
  readonly domain?: TimeDomain;
  readonly allowedLateness?: number;
  readonly keepsLateRows?: boolean;
  /** What the saved state depends on, by stage. Contents that are `Aggregates` add their own part. */
  readonly shape: Readonly<Record<string, string>>;
  /**
   * Set on overlapping windows whose aggregates merge in any order, whatever their plan, so that each
   * plan can resume state that was saved in slices. Count windows are sliced by rows: `"ofRows"`.
   */
  readonly slices?: SliceGeometry | "ofRows";
}

/** What every plan shares: the watermark, the rules of lateness and the count of lost rows. */
export abstract class WindowOperator<Row> implements Operator {
  readonly name: string;
  readonly place: string;
  readonly keepsLateRows: boolean;
  readonly #stageShapes: Readonly<Record<string, string>>;
  readonly lost = new LostRows();
  rows = 0;
  readonly lateRows = { rows: 0 };
  onLateRow: ((time: number) => void) | undefined = undefined;
  watermark = -Infinity;
  abstract readonly openWindows: number;
  abstract readonly nextEventTimer: number;
  abstract readonly nextProcessingTimer: number;
  abstract readonly contents: WindowState<Row>;
  protected readonly keyStates?: KeyStates<object>;
  protected readonly geometry: SliceGeometry | undefined;
  private readonly canRestoreSlices: boolean;
  protected readonly inEventTime: boolean;
  readonly allowedLateness: number;
  /** Numbers the rows, for the aggregates that go by arrival order. */
  protected arrival = 0;
  /** The `pane.timing` of the firing under way. */
  protected timing: Timing = "onTime";

  constructor(
    protected readonly clock: Clock,
    readonly keys: Keys,
    settings: WindowSettings,
  ) {
    this.name = settings.name;
    this.place = settings.place;
    this.#stageShapes = settings.shape;
    this.canRestoreSlices = settings.slices !== undefined;
    this.geometry = settings.slices === "ofRows" ? undefined : settings.slices;
    this.keepsLateRows = settings.keepsLateRows ?? false;
    this.inEventTime = settings.domain === "event";
    this.allowedLateness = this.inEventTime ? (settings.allowedLateness ?? 0) : 0;
  }

  abstract runProcessingTimers(): void;
  protected abstract runEventTimers(): void;

  /** Runs once, after the last watermark's timers: gives the last firings and drops all state. */
  protected abstract drain(): void;

  protected abstract saveWindows(save: SaveEntry): void;
  protected abstract restoreWindows(entries: readonly SavedEntry[]): void;

  get shape(): Readonly<Record<string, string>> {
    const { contents } = this;
    if (!(contents instanceof Aggregates)) return this.#stageShapes;
    // The aggregates go before the states of `process`, so that a message lists them in job order.
    const stages = Object.entries(this.#stageShapes);
    const processStates = stages.filter(([stage]) => stage === "state" || stage === "keyState");
    return Object.fromEntries([
      ...stages.filter((stage) => !processStates.includes(stage)),
      ...contents.outline.map((text, index) => [`aggregate${index + 1}`, text]),
      ...processStates,
    ]);
  }

  /** True if its rows and timers miss the cache so often that key groups pay even on one thread. */
  get scattersState(): boolean {
    return false;
  }

  /** Present where timers are ranked by their own count, and not by the rows that set them. */
  get numberedTimers(): PaneTimers | undefined {
    return undefined;
  }

  get progress(): Progress {
    return {
      watermark: this.watermark,
      arrival: this.arrival,
      rows: this.rows,
      lost: { ...this.lost },
    };
  }

  /** The entries share values with the live state, so `save` must not keep them. */
  snapshot(save: SaveEntry): void {
    this.saveWindows(save);
    this.keyStates?.save(save);
  }

  misfit(entries: readonly SavedEntry[]): string | undefined {
    const isSliced = (entry: SavedEntry): boolean =>
      entry[0] === "slice" || (entry[0] === "window" && entry[5]?.earlierRows !== undefined);
    if (this.canRestoreSlices || !entries.some(isSliced)) return undefined;
    return `window ${this.name} was saved in parts that merge in any order, which its aggregates, trigger or evictor no longer allow`;
  }

  /** For an operator that has had no row, after its clock has been set. */
  restore({ watermark, arrival, rows, lost }: Progress, entries: readonly SavedEntry[]): void {
    this.watermark = watermark;
    this.arrival = arrival;
    this.rows = rows;
    Object.assign(this.lost, lost);
    this.lateRows.rows = lost.late;
    this.restoreWindows(entries);
    for (const entry of entriesOf(entries, "keyState")) this.keyStates?.restore(entry);
  }

  advanceWatermark(watermark: number): void {
    const former = this.watermark;
    if (!(watermark > former)) return;
    this.watermark = watermark;
    if (watermark >= this.nextEventTimer) this.fireSince(former);
  }

  private fireSince(former: number): void {
    const { rows } = this;
    try {
      this.runEventTimers();
      if (this.watermark === Infinity) this.drain();
    } catch (error) {
      // A pause leaves timers unfired. Moving the watermark back lets the same call fire them later.
      if (error instanceof Pause) this.watermark = Math.max(former, error.reached ?? former);
      throw error;
    }
    // Each row of a batch may fire one large window, so the host may also pause between rows.
    if (this.rows > rows && this.clock.wantsPause?.(this.rows - rows))
      throw new Pause(this.watermark);
  }

  finish(): void {
    this.advanceWatermark(Infinity);
  }

  /** The time up to which the assigner's timers have run. */
  protected get passed(): number {
    return this.inEventTime ? this.watermark : this.clock.now - 1;
  }

  /** Merges saved slices into whole windows, for a plan that keeps no slices. */
  protected unsliced(entries: readonly SavedEntry[]): readonly SavedEntry[] {
    if (!this.geometry || !entries.some(([kind]) => kind === "slice")) return entries;
    const isLive = (end: number): boolean => end - 1 + this.allowedLateness > this.passed;
    return unslice(entries, this.geometry, this.contents, isLive, this.keys);
  }

  /** Counts a result on its way to the next stage. */
  protected counted<Result>(result: Result): Result {
    this.rows++;
    return result;
  }

  protected isWindowLate(end: number): boolean {
    return this.inEventTime && end - 1 + this.allowedLateness <= this.watermark;
  }

  /** Counts a row that no window took, and says whether that is because it is late. */
  protected refuse(time: number): boolean {
    const late = this.inEventTime && time + this.allowedLateness <= this.watermark;
    if (late) {
      this.lateRows.rows = ++this.lost.late;
      this.onLateRow?.(time);
    } else {
      this.lost.inNoWindow++;
    }
    return late;
  }
}
