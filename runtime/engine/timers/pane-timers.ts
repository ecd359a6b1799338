import { EARLIER, LATER, NEXT, NO_TIMER, OWNERS, TimerRecords } from "./timer-records.js";
import { TimerRuns } from "./timer-runs.js";
import type { SavedTimer } from "../state/saved-state.js";
import type { Pane } from "../windows/pane.js";
import type { TimeDomain } from "../windows/window-operator.js";

// A timer has one bit for each owner that set it, so that one owner cannot cancel another's timer.
//
//   bit:  … 4 3 2                  1        0
//         the trigger's parts      EXPIRY   CLEANUP
export const CLEANUP = 1;
export const EXPIRY = 2;
/** The owner for a trigger with one part, as the default triggers are. */
export const DEFAULT_TRIGGER = 4;
export const EVERY_OWNER = -1;

/** A timer that has come due. */
export interface PaneTimer {
  readonly pane: Pane;
  readonly time: number;
  readonly owners: number;
  /** Rises in the order that timers were set, which is how those of one time run. */
  readonly order: number;
}

/**
 * The general plan's timers in one time domain. Besides being queued, a pane's timers are linked in
 * time order, which lets it have at most one for each time, as in Flink.
 */
export class PaneTimers {
  /** Timers before this time are ignored. This stops a repeating trigger at the end of input. */
  notBefore = -Infinity;
  /** How many timers have ever been set: the next one's `order`. */
  queued = 0;
  /** A key group is told of each timer that is set, since it cannot know that timer's true order. */
  onSet: (() => void) | undefined = undefined;
  private readonly records = new TimerRecords();
  private readonly queue = new TimerRuns(this.records);
  /** By timer. The first cell is that of `NO_TIMER`. */
  private readonly panes: (Pane | undefined)[] = [undefined];
  private readonly inEventTime: boolean;

  constructor(domain: TimeDomain) {
    this.inEventTime = domain === "event";
  }

  get firstTime(): number {
    return this.queue.firstTime;
  }

  set(pane: Pane, time: number, owner: number): void {
    if (!(time >= this.notBefore)) return;
    const { records } = this;
    let later = NO_TIMER;
    let earlier = this.lastOf(pane);
    for (; records.timeOf(earlier) > time; earlier = records.get(earlier, EARLIER)) later = earlier;
    if (records.timeOf(earlier) === time) {
      records.set(earlier, OWNERS, records.get(earlier, OWNERS) | owner);
      return;
    }
    const timer = records.create(time, this.queued++, owner);
    this.panes[timer] = pane;
    this.link(pane, earlier, timer);
    this.link(pane, timer, later);
    this.queue.add(timer);
    this.onSet?.();
  }

  /** Gives the timers that were set last these orders, which rise. Later ones count from `next`. */
  renumber(orders: ArrayLike<number>, next: number): void {
    const first = this.queued - orders.length;
    const renumbered = (order: number): number => (order < first ? order : orders[order - first]);
    this.queued = next;
    if (orders.length > 0) this.queue.renumber(renumbered);
  }

  delete(pane: Pane, time: number, owner: number): void {
    const { records } = this;
    let timer = this.lastOf(pane);
    while (records.timeOf(timer) > time) timer = records.get(timer, EARLIER);
    if (records.timeOf(timer) === time) this.disown(pane, timer, owner);
  }

  /** Deletes all the timers of these owners, but for the one at `spared`. */
  clear(pane: Pane, owners: number, spared?: number): void {
    for (let timer = this.lastOf(pane); timer !== NO_TIMER;) {
      const earlier = this.records.get(timer, EARLIER);
      if (this.records.timeOf(timer) !== spared) this.disown(pane, timer, owners);
      timer = earlier;
    }
  }

  has(pane: Pane): boolean {
    return this.lastOf(pane) !== NO_TIMER;
  }

  /** Removes and returns the first timer, if its time is at most `limit`. */
  takeDue(limit: number): PaneTimer | undefined {
    const { records } = this;
    const timer = this.queue.first;
    const time = records.timeOf(timer);
    if (!(time <= limit)) return undefined;
    const pane = this.panes[timer] as Pane;
    const due = { pane, time, owners: records.get(timer, OWNERS), order: records.orderOf(timer) };
    this.disown(pane, timer, EVERY_OWNER);
    return due;
  }

  /** The `order` of the pane's latest timer. */
  lastOrder(pane: Pane): number | undefined {
    return this.has(pane) ? this.records.orderOf(this.lastOf(pane)) : undefined;
  }

  /** The pane's timers, earliest first. */
  save(pane: Pane): SavedTimer[] {
    const { records } = this;
    const saved: SavedTimer[] = [];
    for (let timer = this.lastOf(pane); timer !== NO_TIMER; timer = records.get(timer, EARLIER)) {
      saved.push([records.timeOf(timer), records.get(timer, OWNERS), records.orderOf(timer)]);
    }
    return saved.reverse();
  }

  /** Lists the panes of some of the timers that run next, and returns their number. */
  upcoming(into: (Pane | undefined)[]): number {
    let count = 0;
    let timer = this.queue.first;
    for (let left = into.length; left > 0 && timer !== NO_TIMER; left--) {
      if (this.panes[timer] !== undefined) into[count++] = this.panes[timer];
      timer = this.records.get(timer, NEXT);
    }
    return count;
  }

  prefetch(timers: Int32Array, count: number): void {
    if (this.queued > 0) this.records.prefetch(timers, count);
  }

  private disown(pane: Pane, timer: number, owners: number): void {
    const { records } = this;
    const others = records.get(timer, OWNERS) & ~owners;
    if (others !== 0) return records.set(timer, OWNERS, others);
    this.link(pane, records.get(timer, EARLIER), records.get(timer, LATER));
    this.panes[timer] = undefined;
    this.queue.remove(timer);
  }

  private lastOf(pane: Pane): number {
    return this.inEventTime ? pane.lastEventTimer : pane.lastProcessingTimer;
  }

  private link(pane: Pane, earlier: number, later: number): void {
    if (earlier !== NO_TIMER) this.records.set(earlier, LATER, later);
    if (later !== NO_TIMER) this.records.set(later, EARLIER, earlier);
    else if (this.inEventTime) pane.lastEventTimer = earlier;
    else pane.lastProcessingTimer = earlier;
  }
}
