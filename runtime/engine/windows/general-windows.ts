import type { Clock } from "../job/clock.js";
import { JobFault } from "../job/job-fault.js";
import { Pause } from "../job/pause.js";
import type { Keys } from "../keys/index.js";
import { NO_SLOT } from "../state/window-state.js";
import { PaneIndex } from "./pane-index.js";
import { PanePrefetcher } from "./pane-prefetcher.js";
import { CLEANUP, EVERY_OWNER, PaneTimers, type PaneTimer } from "../timers/pane-timers.js";
import type { Pane } from "./pane.js";
import { type PaneStore, restorePanes, savePanes } from "../state/saved-panes.js";
import type { SavedEntry, SaveEntry } from "../state/saved-state.js";
import { CONTINUE, FIRE, PURGE, type TriggerAction } from "./trigger-action.js";
import { abandonUnfired, holdUnfired, markFired } from "./unfired-rows.js";
import { type Timing, WindowOperator, type WindowSettings } from "./window-operator.js";

/** How often a timer's callback may set a timer that is no later than itself. */
const MAX_TIMERS_WITHOUT_PROGRESS = 100_000;
/** At the end of input, a window that has not fired after this many timers is given up. */
const MAX_TIMERS_WHILE_DRAINING = 1000;
const TIMERS_BETWEEN_PAUSES = 256;

/**
 * The general plan: a pane and timers for each key and window, step for step as in Flink's
 * WindowOperator. A job supplies its assigner, its trigger's hooks and its function.
 */
export abstract class GeneralWindows<Row, P extends Pane> extends WindowOperator<Row> {
  protected readonly panes: PaneIndex<P>;
  protected readonly eventTimers = new PaneTimers("event");
  protected readonly processingTimers = new PaneTimers("processing");
  /** The timers of the assigner's own domain. */
  protected readonly windowTimers: PaneTimers;
  protected draining = false;
  /** The panes that took the current row and did not fire. */
  private readonly waitingIn: Pane[] = [];
  private rowWasTaken = false;
  private rowWasFired = false;
  private rowWasPurged = false;
  /** A `#` name, so that it cannot clash with a member of a generated subclass. */
  readonly #prefetcher: PanePrefetcher;

  constructor(clock: Clock, keys: Keys, settings: WindowSettings) {
    super(clock, keys, settings);
    this.panes = new PaneIndex(keys);
    this.windowTimers = this.inEventTime ? this.eventTimers : this.processingTimers;
    this.#prefetcher = new PanePrefetcher(
      this,
      this.panes,
      this.eventTimers,
      this.processingTimers,
    );
    keys.listeners?.push(this.#prefetcher);
  }

  protected abstract createPane(key: number, start: number, end: number): P;
  protected abstract emit(key: number, slot: number, start: number, end: number, pane: P): void;
  protected onElement?(pane: P, row: Row, time: number): TriggerAction;
  protected onEventTime?(pane: P, time: number): TriggerAction;
  protected onProcessingTime?(pane: P, time: number): TriggerAction;

  get openWindows(): number {
    return this.panes.size;
  }

  override get numberedTimers(): PaneTimers {
    return this.eventTimers;
  }

  get nextEventTimer(): number {
    return this.eventTimers.firstTime;
  }

  get nextProcessingTimer(): number {
    return this.processingTimers.firstTime;
  }

  runProcessingTimers(): void {
    this.runTimers(this.processingTimers, this.clock.now - 1);
  }

  protected runEventTimers(): void {
    this.runTimers(this.eventTimers, this.watermark);
  }

  protected saveWindows(save: SaveEntry): void {
    savePanes(this.paneStore(), this.panes.all(), save);
  }

  protected restoreWindows(entries: readonly SavedEntry[]): void {
    restorePanes(this.paneStore(), this.unsliced(entries));
  }

  /** Puts the current row in one of its windows, unless that window is late. */
  protected enter(key: number, start: number, end: number, row: Row, time: number): void {
    if (!this.isWindowLate(end)) this.addTo(this.paneFor(key, start, end), row, time);
  }

  /** Call it after a row has entered all its windows. It says whether any of them took the row. */
  protected settleRow(): boolean {
    const taken = this.rowWasTaken;
    if (!this.rowWasFired) {
      if (this.waitingIn.length > 0) holdUnfired(this.waitingIn);
      else if (this.rowWasPurged) this.lost.neverFired++;
    }
    // Popping keeps the array's storage, which setting its length would free.
    while (this.waitingIn.length > 0) this.waitingIn.pop();
    this.rowWasTaken = this.rowWasFired = this.rowWasPurged = false;
    this.arrival++;
    return taken;
  }

  protected paneFor(key: number, start: number, end: number): P {
    return this.panes.find(key, start, end) ?? this.open(this.createPane(key, start, end));
  }

  protected open(pane: P): P {
    this.panes.add(pane);
    if (pane.end !== Infinity) {
      this.windowTimers.set(pane, pane.end - 1 + this.allowedLateness, CLEANUP);
    }
    return pane;
  }

  protected addTo(pane: P, row: Row, time: number): void {
    this.#prefetcher.passRow(pane.key);
    if (pane.slot === NO_SLOT) pane.slot = this.contents.open();
    this.contents.add(pane.slot, row, this.arrival, time);
    const action = this.onElement?.(pane, row, time) ?? CONTINUE;
    this.rowWasTaken = true;
    if (action & FIRE) this.rowWasFired = true;
    else if (action & PURGE) this.rowWasPurged = true;
    else this.waitingIn.push(pane);
    if (action !== CONTINUE) this.obey(action, pane, this.timingBetweenTimers(pane));
  }

  protected onTimer(timers: PaneTimers, timer: PaneTimer): void {
    const pane = timer.pane as P;
    const action =
      timers === this.eventTimers
        ? (this.onEventTime?.(pane, timer.time) ?? CONTINUE)
        : (this.onProcessingTime?.(pane, timer.time) ?? CONTINUE);
    this.obey(action, pane, this.timingAt(timers, timer));
    if (this.watermark === Infinity) this.windDown(pane, timer, action);
    else if (timer.owners & CLEANUP) this.close(pane);
  }

  protected fire(pane: P, timing: Timing): void {
    if (pane.slot === NO_SLOT) return;
    this.timing = timing;
    markFired(pane);
    this.emit(pane.key, pane.slot, pane.start, pane.end, pane);
    pane.firings++;
    if (this.contents.isEmpty?.(pane.slot)) this.purge(pane);
  }

  protected close(pane: P): void {
    this.purge(pane);
    this.eventTimers.clear(pane, EVERY_OWNER);
    this.processingTimers.clear(pane, EVERY_OWNER);
    this.panes.remove(pane);
  }

  /** At the end of input the clock stops, so run each window's processing timers until it fires. */
  protected drain(): void {
    this.draining = true;
    const timers = this.processingTimers;
    const timersRun = new Map<Pane, number>();
    while (timers.firstTime < Infinity) {
      const timer = timers.takeDue(Infinity) as PaneTimer;
      this.onTimer(timers, timer);
      if (!timers.has(timer.pane)) continue;
      const count = (timersRun.get(timer.pane) ?? 0) + 1;
      timersRun.set(timer.pane, count);
      if (count === MAX_TIMERS_WHILE_DRAINING) this.close(timer.pane as P);
    }
    for (const pane of this.panes.all()) this.close(pane);
  }

  /** The timing of a firing that a row, or a timer of the other domain, has caused. */
  protected timingBetweenTimers(pane: P): Timing {
    return this.inEventTime && pane.end - 1 <= this.watermark ? "late" : "early";
  }

  /** Follows a timer at the end of input, when a window gets one last firing from either domain. */
  private windDown(pane: P, timer: PaneTimer, action: TriggerAction): void {
    const isCleanup = (timer.owners & CLEANUP) !== 0;
    const fired = (action & FIRE) !== 0;
    if (this.draining) {
      if (isCleanup || fired || pane.slot === NO_SLOT) this.close(pane);
      return;
    }
    const endsByWatermark = this.inEventTime || pane.end === Infinity;
    if (fired && endsByWatermark && timer.time >= pane.end - 1) {
      this.processingTimers.clear(pane, EVERY_OWNER);
    }
    if (!isCleanup) return;
    if (!this.processingTimers.has(pane)) this.close(pane);
    else this.eventTimers.clear(pane, EVERY_OWNER);
  }

  private paneStore(): PaneStore<Row> {
    const { keys, contents, eventTimers, processingTimers, windowTimers, passed } = this;
    const paneFor = this.paneFor.bind(this);
    const { ranks } = this.clock;
    return { keys, contents, eventTimers, processingTimers, windowTimers, passed, ranks, paneFor };
  }

  private timingAt(timers: PaneTimers, { pane, time }: PaneTimer): Timing {
    if (this.draining || time === Infinity) return "onTime";
    if (timers !== this.windowTimers || pane.end === Infinity) {
      return this.timingBetweenTimers(pane as P);
    }
    return time < pane.end - 1 ? "early" : time === pane.end - 1 ? "onTime" : "late";
  }

  private obey(action: TriggerAction, pane: P, timing: Timing): void {
    if (action & FIRE) this.fire(pane, timing);
    if (action & PURGE) this.purge(pane);
  }

  private purge(pane: P): void {
    if (pane.slot !== NO_SLOT) this.contents.close(pane.slot);
    pane.slot = NO_SLOT;
    // A pane that was restored from partial aggregates can have unfired rows, and no slot.
    this.lost.neverFired += abandonUnfired(pane);
  }

  private runTimers(timers: PaneTimers, limit: number): void {
    let reached = -Infinity;
    let firstNewOrder = timers.queued;
    let stalled = 0;
    let firings = 0;
    let prefetched = 0;
    for (let timer = timers.takeDue(limit); timer !== undefined; timer = timers.takeDue(limit)) {
      if (timer.time > reached) {
        reached = timer.time;
        firstNewOrder = timers.queued;
        stalled = 0;
      } else if (
        timer.order >= firstNewOrder &&
        ++stalled > MAX_TIMERS_WITHOUT_PROGRESS + 100 * this.panes.size
      ) {
        const reason = "this window's trigger keeps setting a timer that is already due";
        throw new JobFault(this.place, "endless-timer", reason);
      }
      this.clock.ranks.at(timer.time, timer.order);
      this.onTimer(timers, timer);
      firings++;
      const next = timers.firstTime;
      if (next <= limit && --prefetched <= 0) prefetched = this.#prefetcher.prefetchTimers(timers);
      // Such a pause forgets `stalled`, so it must not come often enough to hide an endless loop.
      const mayPause = stalled === 0 && firings % TIMERS_BETWEEN_PAUSES === 0 && next <= limit;
      if (mayPause && this.clock.wantsPauseAtOnce?.()) throw new Pause(undefined);
      if (next <= reached || next > limit) continue;
      if (this.clock.wantsPause?.(firings)) {
        throw new Pause(timers === this.eventTimers ? reached : undefined);
      }
      firings = 0;
    }
  }
}
