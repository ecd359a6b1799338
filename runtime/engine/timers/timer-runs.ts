import { SlotHeap } from "./slot-heap.js";
import { NEXT, NO_TIMER, OWNERS, type TimerRecords } from "./timer-records.js";

/** A prime, so that times at regular steps spread over all the cells. */
const RECENT_TIMES = 4093;
const MIN_CANCELLED_TO_SWEEP = 1024;

/**
 * Queues timers by time, and those of one time in the order they came. Many keys tend to share a
 * time, so such timers are linked in a run, and only the first of each run is in the heap.
 */
export class TimerRuns {
  private heap = new SlotHeap();
  /**
   * The last timer of a run, by a hash of its time. A run that loses its cell takes no more timers,
   * and the heap puts it before any later run of the same time.
   */
  private tails: Int32Array | undefined = undefined;
  private live = 0;
  /** Cancelled timers stay in their runs until they come first, or outnumber the others. */
  private cancelled = 0;

  constructor(private readonly records: TimerRecords) {}

  get firstTime(): number {
    return this.heap.firstTime;
  }

  get first(): number {
    return this.heap.size > 0 ? this.heap.firstSlot : NO_TIMER;
  }

  add(timer: number): void {
    const { records } = this;
    const tails = (this.tails ??= new Int32Array(RECENT_TIMES));
    const time = records.timeOf(timer);
    const cell = (time >>> 0) % RECENT_TIMES;
    // The cell may name a record that has since been freed, and even reused for this very timer.
    if (records.timeOf(tails[cell]) === time && tails[cell] !== timer) {
      records.set(tails[cell], NEXT, timer);
    } else {
      this.heap.add(time, records.orderOf(timer), timer);
    }
    records.set(timer, NEXT, NO_TIMER);
    tails[cell] = timer;
    this.live++;
  }

  /** Takes out a timer that is due or cancelled. Its record may be freed at once. */
  remove(timer: number): void {
    const { records } = this;
    records.set(timer, OWNERS, 0);
    this.live--;
    this.cancelled++;
    while (this.heap.size > 0 && records.get(this.heap.firstSlot, OWNERS) === 0) {
      const next = this.skipCancelled(this.heap.firstSlot);
      if (next === NO_TIMER) this.heap.removeFirst();
      else this.heap.firstSlot = next;
    }
    if (this.cancelled > this.live + MIN_CANCELLED_TO_SWEEP) this.sweep();
  }

  /** The new orders must keep the timers in the same sequence. */
  renumber(renumbered: (order: number) => number): void {
    this.records.renumber(renumbered);
    this.heap.renumber(renumbered);
  }

  /** Frees a run's records up to its next live timer, and returns that. */
  private skipCancelled(from: number): number {
    const { records } = this;
    let timer = from;
    while (timer !== NO_TIMER && records.get(timer, OWNERS) === 0) {
      const next = records.get(timer, NEXT);
      records.free(timer);
      this.cancelled--;
      timer = next;
    }
    return timer;
  }

  /** Frees every cancelled timer. */
  private sweep(): void {
    const { records } = this;
    const heads = this.heap.slots();
    this.heap = new SlotHeap();
    for (const head of heads) {
      let timer = this.skipCancelled(head);
      if (timer !== NO_TIMER) this.heap.add(records.timeOf(timer), records.orderOf(timer), timer);
      while (timer !== NO_TIMER) {
        const next = this.skipCancelled(records.get(timer, NEXT));
        records.set(timer, NEXT, next);
        timer = next;
      }
    }
  }
}
