import { WindowOperator } from "./window-operator.js";

/** What the fast plans share. They keep numbered slots in typed arrays, and no pane objects. */
export abstract class FastWindows<Row> extends WindowOperator<Row> {
  openWindows = 0;
  nextEventTimer = Infinity;
  nextProcessingTimer = Infinity;

  protected abstract emit(key: number, slot: number, start: number, end: number): void;

  /** Fires and cleans up all that is due at or before `limit`, in the assigner's time. */
  protected abstract runTimers(limit: number): void;

  runProcessingTimers(): void {
    if (this.clock.now > this.nextProcessingTimer) this.runTimers(this.clock.now - 1);
  }

  protected runEventTimers(): void {
    if (this.inEventTime) this.runTimers(this.watermark);
  }

  protected drain(): void {
    this.runTimers(Infinity);
  }

  protected wakeAt(time: number): void {
    if (this.inEventTime) this.nextEventTimer = time;
    else this.nextProcessingTimer = time;
  }

  protected combine(slot: number, other: number): void {
    this.contents.merge?.(slot, other);
  }
}
