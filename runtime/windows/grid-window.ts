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

  constructor() {
    super(NaN);
  }

  /** False once its arrays are much larger than its keys needed. */
  get isWorthReusing(): boolean {
    return this.entries.length <= Math.max(64, 16 * this.count);
  }

  slotOf(key: number): number {
    const table = this.table;
    const at = this.find(key);
    return table[at] === 0 ? NO_SLOT : table[at + 1];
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

  /**
   * Where a key is or belongs. Ids are dense, so most stand at their own index and the table takes
   * little cache. The stride differs between keys, or dense runs would make long searches.
   */
  private find(key: number): number {
    const table = this.table;
    const mask = table.length - 1;
    let at = (key << 1) & mask;
    while (table[at] !== key + 1 && table[at] !== 0) {
      at = (at + ((Math.imul(key, GOLDEN_RATIO) >>> 8) << 2) + 2) & mask;
    }
    return at;
  }

  private hash(key: number, slot: number): void {
    const at = this.find(key);
    this.table[at] = key + 1;
    this.table[at + 1] = slot;
  }

  private grow(): void {
    const entries = this.entries;
    this.entries = new Int32Array(2 * entries.length);
    this.entries.set(entries);
    this.table = new Int32Array(2 * this.table.length);
    for (let at = 0; at < entries.length; at += 2) this.hash(entries[at], entries[at + 1]);
  }
}
