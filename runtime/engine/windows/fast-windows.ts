import type { Clock } from "../job/clock.js";
import { Pause } from "../job/pause.js";
import type { Keys } from "../keys/index.js";
import { WindowOperator, type WindowSettings } from "./window-operator.js";

/** A firing prefetches the state of this many keys at a time. */
export const FIRING_GROUP = 256;

/** What the fast plans share. They keep numbered slots in typed arrays, and no pane objects. */
export abstract class FastWindows<Row> extends WindowOperator<Row> {
  openWindows = 0;
  nextEventTimer = Infinity;
  nextProcessingTimer = Infinity;

  constructor(clock: Clock, keys: Keys, settings: WindowSettings) {
    super(clock, keys, settings);
    keys.listeners?.push(this);
  }

  /** Brings the state of the next rows' keys into the cache. */
  abstract prefetch(keys: Int32Array, count: number): void;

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

  /** Finishes what is due at `reached`, and then interrupts the burst of firings. */
  protected pauseAt(reached: number): never {
    this.runTimers(reached);
    throw new Pause(this.inEventTime ? reached : undefined);
  }

  /** True if the host wants a `Pause` now, although more is due at the same time. */
  protected get mustPause(): boolean {
    return this.clock.wantsPauseAtOnce?.() === true;
  }

  protected wakeAt(time: number): void {
    if (this.inEventTime) this.nextEventTimer = time;
    else this.nextProcessingTimer = time;
  }

  protected combine(slot: number, other: number): void {
    this.contents.merge?.(slot, other);
  }
}
