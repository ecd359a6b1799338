import type { Keys } from "./keys.js";
import { follow } from "./prefetch.js";

/** An entry is two adjacent words that describe its key. */
export const ENTRY_WORDS = 2;
export const FIRST = 0;
export const SECOND = 1;

/** Marks an empty slot, the end of the free list, and the reference count of a free entry. */
export const NONE = -1;

const INITIAL_CAPACITY = 16;
const MIN_IDLE_KEYS_TO_SWEEP = 32_768;

/**
 * An open-addressing hash table that gives each key an id. Ids are reference-counted. One whose
 * count falls to 0 is idle: it stays in the table until a sweep puts it on the free list.
 */
export abstract class KeyTable implements Keys {
  protected entries = new Int32Array(INITIAL_CAPACITY * ENTRY_WORDS);
  /** By id. They are not in `entries`, so that `retain` and look-ups touch fewer cache lines. */
  private hashes = new Int32Array(INITIAL_CAPACITY);
  private refCounts = new Int32Array(INITIAL_CAPACITY);
  /**
   * The table itself, at most half full. A slot holds part of its key's hash too, so that a probe
   * seldom has to read the entry of another key. With 2^n slots:
   *
   *   31               n n-1        0
   *   | top of the hash |     id     |
   */
  protected slots = new Int32Array(INITIAL_CAPACITY * 2).fill(NONE);
  /** The distance between probes. It must be odd, to reach every slot. */
  protected step = 1;
  protected idCount = 0;
  /** Counts the sweeps. Ids that were looked up stay valid while this is unchanged. */
  sweeps = 0;
  private entryCount = 0;
  private retained = 0;
  private firstFree = NONE;

  /** Fewer than `spare` unretained keys are kept rather than swept, as they tend to come back. */
  constructor(private spare = MIN_IDLE_KEYS_TO_SWEEP) {}

  get size(): number {
    return this.retained;
  }

  retain(id: number): void {
    if (this.refCounts[id]++ === 0) this.retained++;
  }

  release(id: number): void {
    if (--this.refCounts[id] === 0) this.retained--;
  }

  divideLimits(tables: number): void {
    this.spare = Math.ceil(this.spare / tables);
  }

  prefetchValues(ids: Int32Array, count: number): void {
    follow(this.entries, ENTRY_WORDS, FIRST, ids, count);
  }

  /** Sweeps idle entries if `coming` new ones would make the table grow. */
  makeRoom(coming: number): void {
    if (this.entryCount + coming <= this.refCounts.length) return;
    // A sweep visits every entry, so it must free a fair share of them.
    const idle = this.entryCount - this.retained;
    if (idle >= this.spare && idle >= this.idCount / 4) this.sweep();
  }

  abstract valuesOf(id: number): unknown[];
  abstract idOfValues(values: readonly unknown[]): number;

  /** Lets go of whatever a swept entry refers to. */
  protected abstract forget(id: number): void;

  protected isFree(id: number): boolean {
    return this.refCounts[id] === NONE;
  }

  /** The id of the entry with these two words, or `NONE`. */
  protected find(hash: number, first: number, second: number): number {
    const { entries, slots, step } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + step) & mask) {
      const found = slots[slot];
      if (found === NONE) return NONE;
      if (((found ^ hash) & ~mask) !== 0) continue;
      const entry = (found & mask) * ENTRY_WORDS;
      if (entries[entry + FIRST] === first && entries[entry + SECOND] === second)
        return found & mask;
    }
  }

  /** Prefetches the slots and entries for these hashes, and returns the entries' `FIRST` words. */
  protected prefetch(hashes: Int32Array, count: number): Int32Array {
    const { slots, step } = this;
    const mask = slots.length - 1;
    const ids = follow(slots, 1, 0, hashes, count);
    for (let at = 0; at < count; at++) {
      const hash = hashes[at];
      let found = ids[at];
      for (let slot = hash; found !== NONE && ((found ^ hash) & ~mask) !== 0;) {
        found = slots[(slot = (slot + step) & mask)];
      }
      ids[at] = found & mask;
    }
    return follow(this.entries, ENTRY_WORDS, FIRST, ids, count);
  }

  protected insert(hash: number, first: number, second: number): number {
    if (this.entryCount++ === this.refCounts.length) this.grow();
    const { entries } = this;
    let id = this.firstFree;
    if (id === NONE) id = this.idCount++;
    else this.firstFree = entries[id * ENTRY_WORDS + FIRST];
    this.hashes[id] = hash;
    this.refCounts[id] = 0;
    entries[id * ENTRY_WORDS + FIRST] = first;
    entries[id * ENTRY_WORDS + SECOND] = second;
    this.link(id);
    return id;
  }

  protected sweep(): void {
    this.sweeps++;
    this.slots.fill(NONE);
    for (let id = this.idCount - 1; id >= 0; id--) {
      if (this.refCounts[id] === 0) this.free(id);
      else if (!this.isFree(id)) this.link(id);
    }
  }

  private free(id: number): void {
    this.forget(id);
    this.entryCount--;
    this.refCounts[id] = NONE;
    this.entries[id * ENTRY_WORDS + FIRST] = this.firstFree;
    this.firstFree = id;
  }

  private grow(): void {
    this.entries = doubled(this.entries);
    this.hashes = doubled(this.hashes);
    this.refCounts = doubled(this.refCounts);
    this.slots = new Int32Array(this.slots.length * 2).fill(NONE);
    for (let id = 0; id < this.idCount; id++) this.link(id);
  }

  private link(id: number): void {
    const { slots, step } = this;
    const mask = slots.length - 1;
    const hash = this.hashes[id];
    let slot = hash & mask;
    while (slots[slot] !== NONE) slot = (slot + step) & mask;
    slots[slot] = (hash & ~mask) | id;
  }
}

function doubled(column: Int32Array): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(2 * column.length);
  longer.set(column);
  return longer;
}
