import { NO_SLOT } from "./contents.js";
import { Due } from "./due-queue.js";

const FIRST_CAPACITY = 8;
const GOLDEN_RATIO = 0x9e3779b1;

/** One window of the grid, for all keys: their slots, in the order that the keys came. */
export class GridWindow extends Due {
  start = NaN;
  end = NaN;
  /** False while `time` is its firing, true once `time` is only its cleanup. */
  hasFired = false;
  count = 0;
  /** Key, slot, key, slot, … */
  entries = new Int32Array(2 * FIRST_CAPACITY);
  /** The same pairs, hashed, with 1 added to each key so that 0 means free. At most half full. */
  private table = new Int32Array(4 * FIRST_CAPACITY);
  private shift = Math.clz32(2 * FIRST_CAPACITY) + 1;

  constructor() {
    super(NaN);
  }

  /** False once its arrays are much larger than its keys needed. */
  get isWorthReusing(): boolean {
    return this.entries.length <= Math.max(64, 16 * this.count);
  }

  slotOf(key: number): number {
    const table = this.table;
    for (let at = this.home(key); table[at] !== 0; at = (at + 2) & (table.length - 1)) {
      if (table[at] === key + 1) return table[at + 1];
    }
    return NO_SLOT;
  }

  add(key: number, slot: number): void {
    if (2 * this.count === this.entries.length) this.grow();
    this.entries[2 * this.count] = key;
    this.entries[2 * this.count + 1] = slot;
    this.count++;
    this.hash(key, slot);
  }

  clear(): void {
    this.count = 0;
    this.table.fill(0);
    this.start = this.end = NaN;
  }

  private home(key: number): number {
    return (Math.imul(key, GOLDEN_RATIO) >>> this.shift) << 1;
  }

  private hash(key: number, slot: number): void {
    const table = this.table;
    let at = this.home(key);
    while (table[at] !== 0) at = (at + 2) & (table.length - 1);
    table[at] = key + 1;
    table[at + 1] = slot;
  }

  private grow(): void {
    const entries = this.entries;
    this.entries = new Int32Array(2 * entries.length);
    this.entries.set(entries);
    this.table = new Int32Array(2 * this.table.length);
    this.shift--;
    for (let at = 0; at < entries.length; at += 2) this.hash(entries[at], entries[at + 1]);
  }
}
