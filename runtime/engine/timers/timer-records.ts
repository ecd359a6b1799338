import { touch } from "../keys/prefetch.js";
import { grown } from "../state/columns.js";

/** Record 0 is never used. Its time is NaN, so a search by time stops there without a test. */
export const NO_TIMER = 0;

// A record takes 32 bytes: two doubles, and then four integers.
const DOUBLES = 4;
const TIME = 0;
const ORDER = 1;
const WORDS = 8;
/** Who has set the timer. One that has no owner is cancelled. */
export const OWNERS = 4;
/** Its neighbours among the timers of its pane. */
export const EARLIER = 5;
export const LATER = 6;
/** The one that runs after it, at the same time. Free records are linked by this too. */
export const NEXT = 7;

type Word = typeof OWNERS | typeof EARLIER | typeof LATER | typeof NEXT;

/** Numbered timers in one typed array. An object for each would take three times the memory. */
export class TimerRecords {
  private doubles = Float64Array.of(NaN, 0, 0, 0);
  private words = new Int32Array(this.doubles.buffer);
  private used = 1;
  private firstFree = NO_TIMER;

  /** The caller must set the new timer's links. */
  create(time: number, order: number, owners: number): number {
    let timer = this.firstFree;
    if (timer === NO_TIMER) timer = this.used++;
    else this.firstFree = this.get(timer, NEXT);
    if (timer * DOUBLES === this.doubles.length) {
      // Large steps leave less garbage, and untouched memory is free.
      this.doubles = grown(this.doubles, this.doubles.length * (timer < 2 ** 22 ? 4 : 2));
      this.words = new Int32Array(this.doubles.buffer);
    }
    this.doubles[timer * DOUBLES + TIME] = time;
    this.doubles[timer * DOUBLES + ORDER] = order;
    this.set(timer, OWNERS, owners);
    return timer;
  }

  free(timer: number): void {
    this.doubles[timer * DOUBLES + TIME] = NaN;
    this.set(timer, NEXT, this.firstFree);
    this.firstFree = timer;
  }

  /** NaN for a free record. */
  timeOf(timer: number): number {
    return this.doubles[timer * DOUBLES + TIME];
  }

  orderOf(timer: number): number {
    return this.doubles[timer * DOUBLES + ORDER];
  }

  renumber(renumbered: (order: number) => number): void {
    const { doubles } = this;
    for (let at = DOUBLES; at < this.used * DOUBLES; at += DOUBLES) {
      if (!Number.isNaN(doubles[at + TIME])) doubles[at + ORDER] = renumbered(doubles[at + ORDER]);
    }
  }

  get(timer: number, word: Word): number {
    return this.words[timer * WORDS + word];
  }

  set(timer: number, word: Word, value: number): void {
    this.words[timer * WORDS + word] = value;
  }

  prefetch(timers: Int32Array, count: number): void {
    touch(this.doubles, DOUBLES, timers, count);
  }
}
