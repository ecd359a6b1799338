import { follow } from "../keys/prefetch.js";
import type { Keys } from "../keys/index.js";
import { NO_SLOT, type Contents } from "./contents.js";
import { Due } from "./due-queue.js";
import type { RowLog } from "./row-log.js";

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
  table = new Int32Array(4 * FIRST_CAPACITY);
  /** Only where the window keeps its rows. */
  log: RowLog | undefined = undefined;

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

  /** Right for the keys that stand at their own index. */
  likelySlots(keys: Int32Array, count: number): Int32Array {
    return follow(this.table, 2, 1, keys, count);
  }

  add(key: number, slot: number): void {
    if (2 * this.count === this.entries.length) this.grow();
    this.entries[2 * this.count] = key;
    this.entries[2 * this.count + 1] = slot;
    this.count++;
    this.hash(key, slot);
  }

  /** Gives up its keys and slots, and is then ready for another stretch of time. */
  release(keys: Keys, contents: Contents<unknown>): void {
    const { entries, count, log } = this;
    this.count = 0;
    this.table.fill(0);
    this.start = this.end = NaN;
    if (log !== undefined && log.slots.length > 16 * log.count + 64) this.log = undefined;
    else if (log !== undefined) log.count = 0;
    // Backwards, so that the next window is handed these slots in rising order.
    for (let at = 2 * count - 2; at >= 0; at -= 2) {
      keys.release(entries[at]);
      contents.close(entries[at + 1]);
    }
  }

  /**
   * Where a key is or belongs. Ids are dense, so most stand at their own index and the table takes
   * little cache. The stride differs between keys, or dense runs would make long searches.
   */
  private find(key: number): number {
    const table = this.table;
    const mask = table.length - 1;
    const stride = ((Math.imul(key, GOLDEN_RATIO) >>> 8) << 2) + 2;
    // The first round has a step too, so that V8 has seen one before it optimises this.
    for (let at = (key << 1) - stride; ;) {
      at = (at + stride) & mask;
      const found = table[at];
      if (found === 0 || found === key + 1) return at;
    }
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
