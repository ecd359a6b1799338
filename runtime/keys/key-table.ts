import type { Keys } from "./keys.js";

// An entry is four adjacent words, so that a look-up and a `retain` share one cache line.
export const ENTRY_WORDS = 4;
export const HASH = 0;
const HOLDERS = 1;
export const FIRST = 2;
export const SECOND = 3;

/** An empty slot, the end of the free list, and the holders of an entry on that list. */
export const NONE = -1;

const INITIAL_CAPACITY = 16;
const DEFAULT_SPARE = 32_768;

/** An open-addressing table whose entries describe their key in two words. */
export abstract class KeyTable implements Keys {
  protected entries = new Int32Array(INITIAL_CAPACITY * ENTRY_WORDS);
  /** Ids by hash, probed linearly. At most half are in use. */
  protected slots = new Int32Array(INITIAL_CAPACITY * 2).fill(NONE);
  protected idCount = 0;
  private entryCount = 0;
  private retained = 0;
  private firstFree = NONE;

  /** Fewer than `spare` unretained keys are kept rather than swept, as they tend to come back. */
  constructor(private readonly spare = DEFAULT_SPARE) {}

  get size(): number {
    return this.retained;
  }

  retain(id: number): void {
    if (this.entries[id * ENTRY_WORDS + HOLDERS]++ === 0) this.retained++;
  }

  release(id: number): void {
    if (--this.entries[id * ENTRY_WORDS + HOLDERS] === 0) this.retained--;
  }

  abstract valuesOf(id: number): unknown[];
  abstract idOfValues(values: readonly unknown[]): number;

  /** Lets go of whatever a swept entry refers to. */
  protected abstract forget(id: number): void;

  protected isFree(id: number): boolean {
    return this.entries[id * ENTRY_WORDS + HOLDERS] === NONE;
  }

  private isIdle(id: number): boolean {
    return this.entries[id * ENTRY_WORDS + HOLDERS] === 0;
  }

  /** The id of the entry with these two words, or `NONE`. */
  protected find(hash: number, first: number, second: number): number {
    const { entries, slots } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const id = slots[slot];
      if (id === NONE) return NONE;
      const entry = id * ENTRY_WORDS;
      if (entries[entry + FIRST] === first && entries[entry + SECOND] === second) return id;
    }
  }

  /** Sweeps idle entries if `coming` new ones would make the table grow. Only this ends an id. */
  protected sweepIfDue(coming: number): void {
    if ((this.entryCount + coming) * ENTRY_WORDS <= this.entries.length) return;
    // A sweep visits every entry, so it must free a fair share of them.
    const idle = this.entryCount - this.retained;
    if (idle >= this.spare && idle >= this.idCount / 4) this.sweep();
  }

  protected insert(hash: number, first: number, second: number): number {
    if (this.entryCount++ * ENTRY_WORDS === this.entries.length) this.grow();
    const { entries } = this;
    let id = this.firstFree;
    if (id === NONE) id = this.idCount++;
    else this.firstFree = entries[id * ENTRY_WORDS + FIRST];
    const entry = id * ENTRY_WORDS;
    entries[entry + HASH] = hash;
    entries[entry + HOLDERS] = 0;
    entries[entry + FIRST] = first;
    entries[entry + SECOND] = second;
    this.link(id);
    return id;
  }

  protected sweep(): void {
    this.slots.fill(NONE);
    for (let id = this.idCount - 1; id >= 0; id--) {
      if (this.isIdle(id)) this.free(id);
      else if (!this.isFree(id)) this.link(id);
    }
  }

  private free(id: number): void {
    this.forget(id);
    this.entryCount--;
    this.entries[id * ENTRY_WORDS + HOLDERS] = NONE;
    this.entries[id * ENTRY_WORDS + FIRST] = this.firstFree;
    this.firstFree = id;
  }

  private grow(): void {
    const entries = new Int32Array(this.entries.length * 2);
    entries.set(this.entries);
    this.entries = entries;
    this.slots = new Int32Array(this.slots.length * 2).fill(NONE);
    for (let id = 0; id < this.idCount; id++) this.link(id);
  }

  private link(id: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = this.entries[id * ENTRY_WORDS + HASH] & mask;
    while (slots[slot] !== NONE) slot = (slot + 1) & mask;
    slots[slot] = id;
  }
}
