import type { Clock } from "../job/clock.js";
import type { Keys } from "../keys/index.js";
import { NO_SLOT } from "../state/window-state.js";
import { GeneralWindows } from "./general-windows.js";
import { EXPIRY, type PaneTimers, type PaneTimer } from "../timers/pane-timers.js";
import type { Pane } from "./pane.js";
import type { TimeDomain, Timing, WindowSettings } from "./window-operator.js";

export interface GlobalSettings extends WindowSettings {
  /** A count window is complete whenever it fires, so its firings are on time, not early. */
  readonly countsRows?: boolean;
  readonly expiry?: { readonly after: number; readonly domain: TimeDomain };
}

/** The general plan for count and global windows: one pane for each key, which has no end. */
export abstract class GlobalWindows<Row, P extends Pane> extends GeneralWindows<Row, P> {
  private readonly countsRows: boolean;
  private readonly expireAfter: number;
  private readonly expiryTimers: PaneTimers;

  constructor(clock: Clock, keys: Keys, settings: GlobalSettings) {
    super(clock, keys, settings);
    this.countsRows = settings.countsRows ?? false;
    this.expireAfter = settings.expiry?.after ?? Infinity;
    this.expiryTimers =
      settings.expiry?.domain === "event" ? this.eventTimers : this.processingTimers;
  }

  /** True if the pane's state is that of a new one, so that dropping it changes nothing. */
  protected isAsNew?(pane: P): boolean;

  /** Drops what the function keeps for an expired key. */
  protected forgetKey?(key: number): void;

  protected enterGlobal(key: number, row: Row, time: number): void {
    let pane = this.paneFor(key, -Infinity, Infinity);
    if (this.expireAfter !== Infinity) {
      pane = this.renew(pane, this.expiryTimers === this.eventTimers ? time : this.clock.now);
    }
    this.addTo(pane, row, time);
    this.settleRow();
    this.closeIfSpent(pane);
  }

  protected override runEventTimers(): void {
    // The final watermark passes every time, so a repeating trigger would never stop.
    if (this.watermark === Infinity) this.eventTimers.notBefore = Infinity;
    super.runEventTimers();
  }

  protected override onTimer(timers: PaneTimers, timer: PaneTimer): void {
    const pane = timer.pane as P;
    if (timer.owners !== EXPIRY) super.onTimer(timers, timer);
    // The end of input is not idleness: open windows still get their last firing.
    if (this.watermark === Infinity) return;
    if ((timer.owners & EXPIRY) === 0) this.closeIfSpent(pane);
    else if (timer.time >= pane.latestRowTime + this.expireAfter) this.expire(pane);
    else timers.set(pane, pane.latestRowTime + this.expireAfter, EXPIRY);
  }

  protected override timingBetweenTimers(): Timing {
    return this.countsRows ? "onTime" : "early";
  }

  /** A key that returns after too long starts afresh, even if no watermark has said so yet. */
  private renew(found: P, time: number): P {
    let pane = found;
    if (pane.latestRowTime !== -Infinity && time > pane.latestRowTime + this.expireAfter) {
      this.expire(pane);
      pane = this.paneFor(pane.key, -Infinity, Infinity);
    }
    if (pane.latestRowTime === -Infinity) {
      this.expiryTimers.set(pane, time + this.expireAfter, EXPIRY);
    }
    pane.latestRowTime = Math.max(pane.latestRowTime, time);
    return pane;
  }

  private expire(pane: P): void {
    this.forgetKey?.(pane.key);
    this.close(pane);
  }

  private closeIfSpent(pane: P): void {
    const spent =
      pane.slot === NO_SLOT &&
      !this.eventTimers.has(pane) &&
      !this.processingTimers.has(pane) &&
      this.isAsNew?.(pane);
    if (spent) this.close(pane);
  }
}
