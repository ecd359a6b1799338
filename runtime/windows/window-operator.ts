import type { Clock } from "../core/clock.js";
import { LostRows, type Operator } from "../core/operator.js";
import type { Keys } from "../keys/index.js";
import type { Contents } from "./contents.js";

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
}

/** What every plan shares: the watermark, the rules of lateness and the count of lost rows. */
export abstract class WindowOperator<Row> implements Operator {
  readonly name: string;
  readonly place: string;
  readonly keepsLateRows: boolean;
  readonly lost = new LostRows();
  rows = 0;
  readonly lateRows = { rows: 0 };
  onLateRow: ((time: number) => void) | undefined = undefined;
  watermark = -Infinity;
  abstract readonly openWindows: number;
  abstract readonly nextEventTimer: number;
  abstract readonly nextProcessingTimer: number;
  abstract readonly contents: Contents<Row>;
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
    this.keepsLateRows = settings.keepsLateRows ?? false;
    this.inEventTime = settings.domain === "event";
    this.allowedLateness = this.inEventTime ? (settings.allowedLateness ?? 0) : 0;
  }

  abstract runProcessingTimers(): void;
  protected abstract runEventTimers(): void;

  /** Runs once, after the last watermark's timers: gives the last firings and drops all state. */
  protected abstract drain(): void;

  advanceWatermark(watermark: number): void {
    if (!(watermark > this.watermark)) return;
    this.watermark = watermark;
    if (watermark >= this.nextEventTimer) this.runEventTimers();
    if (watermark === Infinity) this.drain();
  }

  finish(): void {
    this.advanceWatermark(Infinity);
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
