import { grownIntegers } from "./columns.js";
import { indexInPage, RowPages, type RowShape } from "./row-pages.js";

/** More rows in a chunk take fewer cache misses to read, and waste more at a chain's end. */
const CHUNK_ROWS = 4;
const NO_CHUNK = -1;

// What is known of each slot's chain: its first row, its last, and how many it has.
const WIDTH = 3;
const FIRST = 0;
const LAST = 1;
const LENGTH = 2;

/**
 * A list of rows for each slot, as a chain of chunks in shared pages. A chunk goes by the number of
 * its first row, and its tag is the next chunk. Those that no slot holds form one more chain.
 */
export class RowChains extends RowPages {
  private chains = new Int32Array(0);
  private firstFree = NO_CHUNK;
  private firstUnused = 0;

  constructor(shape: RowShape) {
    super(shape, CHUNK_ROWS);
  }

  lengthOf(slot: number): number {
    return this.chains[slot * WIDTH + LENGTH];
  }

  firstOf(slot: number): number {
    return this.chains[slot * WIDTH + FIRST];
  }

  /** The next row of the same chain. */
  after(row: number): number {
    return (row + 1) % CHUNK_ROWS === 0 ? this.chunkAfter(row) : row + 1;
  }

  /** Makes room for one more row, and returns its number. */
  append(slot: number): number {
    const { chains } = this;
    const at = slot * WIDTH;
    const length = chains[at + LENGTH]++;
    if (length % CHUNK_ROWS !== 0) return ++chains[at + LAST];
    const chunk = this.takeChunk();
    if (length === 0) chains[at + FIRST] = chunk;
    else this.link(chains[at + LAST], chunk);
    return (chains[at + LAST] = chunk);
  }

  /** Frees a slot's rows. A new slot must start with this too. */
  clear(slot: number): void {
    const at = slot * WIDTH;
    if (at + WIDTH > this.chains.length) this.chains = grownIntegers(this.chains, at + WIDTH, 0);
    const { chains } = this;
    if (chains[at + LENGTH] === 0) return;
    if (this.shape.values > 0) this.dropValues(slot);
    this.link(chains[at + LAST], this.firstFree);
    this.firstFree = chains[at + FIRST];
    chains[at + LENGTH] = 0;
  }

  private dropValues(slot: number): void {
    const width = this.shape.values;
    for (let left = this.lengthOf(slot), row = this.firstOf(slot); left > 0; left--) {
      const { values } = this.pageOf(row);
      for (let at = 0; at < width; at++) values[indexInPage(row) * width + at] = null;
      row = this.after(row);
    }
  }

  private takeChunk(): number {
    const chunk = this.firstFree;
    if (chunk !== NO_CHUNK) {
      this.firstFree = this.chunkAfter(chunk);
      return chunk;
    }
    if (this.firstUnused === this.capacity) this.grow();
    this.firstUnused += CHUNK_ROWS;
    return this.firstUnused - CHUNK_ROWS;
  }

  private chunkAfter(row: number): number {
    return this.pageOf(row).tags[(indexInPage(row) / CHUNK_ROWS) | 0];
  }

  private link(row: number, chunk: number): void {
    this.pageOf(row).tags[(indexInPage(row) / CHUNK_ROWS) | 0] = chunk;
  }
}
