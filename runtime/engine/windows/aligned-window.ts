import type { Keys } from "../keys/index.js";
import { follow } from "../keys/prefetch.js";
import { grownIntegers } from "../state/columns.js";
import { NO_SLOT, type WindowState } from "../state/window-state.js";
import { Timer } from "../timers/timer-queue.js";
import type { RowLog } from "../state/row-log.js";

const INITIAL_CAPACITY = 8;
const GOLDEN_RATIO = 0x9e3779b1;
/** `direct` grows to cover a key only if its id is below this many times the count of keys. */
const MAX_SPARSENESS = 8;
// A job may have very many small windows, so all start with these shared empty tables.
const NO_KEYS: Int32Array = new Int32Array(0);
const NO_PAIRS: Int32Array = Int32Array.of(NO_SLOT, NO_SLOT);

/**
 * One window or slice that all keys share. It maps each of its keys to a slot: by a plain array
 * where ids are dense, and otherwise by a hash table. It is also its own timer.
 */
export class AlignedWindow extends Timer {
  start = NaN;
  end = NaN;
  /** Whether `time` is that of its cleanup, rather than of its firing. */
  hasFired = false;
  count = 0;
  /** How many of its keys a paused firing has dealt with. */
  firedCount = 0;
  /** Key, slot, key, slot, … in the order that the keys came. */
  entries = new Int32Array(2 * INITIAL_CAPACITY);
  /** The slots of the keys below its length, which is 0 or a power of two. */
  direct = NO_KEYS;
  /** The (key, slot) pairs of all other keys, by linear probing. It is at most half full. */
  private table = NO_PAIRS;
  private hashed = 0;
  /** Set only if the window keeps its rows. */
  log: RowLog | undefined = undefined;

  constructor() {
    super(NaN);
  }

  /** False once its arrays are much larger than its keys needed. */
  get isWorthReusing(): boolean {
    return this.entries.length <= Math.max(64, 16 * this.count);
  }

  slotOf(key: number): number {
    return key < this.direct.length ? this.direct[key] : this.table[this.find(key) + 1];
  }

  /** For prefetching only: the slots are wrong for keys that are not in `direct`. */
  likelySlots(keys: Int32Array, count: number): Int32Array {
    return follow(this.direct, 1, 0, keys, count);
  }

  add(key: number, slot: number): void {
    const at = 2 * this.count++;
    if (at === this.entries.length) this.entries = grownIntegers(this.entries, at, 0);
    this.entries[at] = key;
    this.entries[at + 1] = slot;
    if (key < this.direct.length) this.direct[key] = slot;
    else this.addPastDirect(key, slot);
  }

  /** Releases its keys and slots, so that it can be reused for another interval. */
  release(keys: Keys, contents: WindowState<unknown>): void {
    const { entries, count, log } = this;
    this.count = this.hashed = 0;
    this.direct.fill(NO_SLOT);
    this.table.fill(NO_SLOT);
    this.start = this.end = NaN;
    if (log?.empty() === false) this.log = undefined;
    // Backwards, so that the next window is handed these slots in rising order.
    for (let at = 2 * count - 2; at >= 0; at -= 2) {
      keys.release(entries[at]);
      contents.close(entries[at + 1]);
    }
  }

  private addPastDirect(key: number, slot: number): void {
    if (key < MAX_SPARSENESS * this.count) {
      const direct = new Int32Array(2 ** (32 - Math.clz32(key | 7))).fill(NO_SLOT);
      direct.set(this.direct);
      this.direct = direct;
      if (this.hashed > 0) this.rehash(this.table.length);
    } else if (4 * this.hashed + 4 > this.table.length)
      this.rehash(Math.max(16, 2 * this.table.length));
    this.place(key, slot);
  }

  private rehash(length: number): void {
    const { table } = this;
    this.table = new Int32Array(length).fill(NO_SLOT);
    this.hashed = 0;
    for (let at = 0; at < table.length; at += 2) {
      if (table[at] !== NO_SLOT) this.place(table[at], table[at + 1]);
    }
  }

  private place(key: number, slot: number): void {
    if (key < this.direct.length) {
      this.direct[key] = slot;
      return;
    }
    const at = this.find(key);
    this.table[at] = key;
    this.table[at + 1] = slot;
    this.hashed++;
  }

  /** Where in `table` a key is or belongs. The search starts at its Fibonacci hash. */
  private find(key: number): number {
    const { table } = this;
    const mask = table.length - 1;
    for (let next = Math.imul(key, GOLDEN_RATIO) >>> Math.clz32(mask); ;) {
      const at = next & mask & ~1;
      const found = table[at];
      next = at + 2;
      if (found === NO_SLOT || found === key) return at;
    }
  }
}
