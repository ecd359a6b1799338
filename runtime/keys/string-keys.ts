import { hashBytes } from "./hash.js";
import {
  ENTRY_WORDS,
  FIRST as OFFSET,
  HASH,
  KeyTable,
  NONE,
  SECOND as LENGTH,
} from "./key-table.js";
import { decodeText, encodeTextInto } from "../text/utf8.js";

/** Null is stored as this one byte, which no text has. */
const NULL_BYTE = 0xff;
const SPARE_BYTES = 8 << 20;
/** A table of this many keys stays in the cache by itself. */
const FEW_KEYS = 32_768;
/** Past this many, a string costs less to decode again than to keep and to fetch from memory. */
const MOST_STRINGS_KEPT = 65_536;

/** Where a batch's strings lie: in `bytes[starts[cell], ends[cell])`, with their `hashBytes`. */
export interface KeyCells {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly hashes: Int32Array;
  /** Zero where the bytes are the key's own UTF-8. Any other key comes from `keyIn`. */
  readonly numbers: Float64Array;
  keyIn(cell: number): string | null;
}

/** Finds keys by their UTF-8 bytes, so that a key needs no string until a result shows it. */
export class StringKeys<Key extends string | null = string | null> extends KeyTable {
  /** The id of the key in the row under way, if a source's field feeds this table. */
  selected = NONE;
  private readonly keys: (string | null | undefined)[] = [];
  private store = new Uint8Array(256);
  private storeView = new DataView(this.store.buffer);
  private storeLength = 0;
  private scratch = new Uint8Array(256);
  private scratchView = new DataView(this.scratch.buffer);
  /** The room that the store may take before idle keys are swept, however few they are. */
  private storeLimit = SPARE_BYTES;

  idOf(key: Key): number {
    this.sweepIfDue(1);
    return this.lookUp(key);
  }

  select(key: Key): void {
    this.selected = this.idOf(key);
  }

  keyOf(id: number): Key {
    const key = id < this.keys.length ? this.keys[id] : undefined;
    return (key === undefined ? this.decode(id) : key) as Key;
  }

  /**
   * Looks up one column of a batch, whose cells are `first`, `first + step`, … below `limit`. The
   * ids go to the same cells of `ids`, and last until the next look-up.
   */
  idsOf(cells: KeyCells, first: number, step: number, limit: number, ids: Int32Array): void {
    this.sweepIfDue(Math.ceil(limit / step));
    const { bytes, view, starts, ends, hashes, numbers } = cells;
    if (this.idCount > FEW_KEYS) this.prefetch(hashes, first, step, limit, ids);
    for (let cell = first; cell < limit; cell += step) {
      if (numbers[cell] !== 0) {
        ids[cell] = this.lookUp(cells.keyIn(cell));
        continue;
      }
      const start = starts[cell];
      const length = ends[cell] - start;
      const id = this.findBytes(view, start, length, hashes[cell]);
      ids[cell] =
        id === NONE ? this.add(undefined, bytes, start, start + length, hashes[cell]) : id;
    }
  }

  valuesOf(id: number): unknown[] {
    return [this.keyOf(id)];
  }

  idOfValues([key]: readonly unknown[]): number {
    return this.idOf(key as Key);
  }

  protected forget(id: number): void {
    if (id < this.keys.length) this.keys[id] = undefined;
  }

  protected override sweepIfDue(coming: number): void {
    if (this.storeLength <= this.storeLimit) return super.sweepIfDue(coming);
    this.sweep();
    this.compact(0);
    this.storeLimit = Math.max(SPARE_BYTES, 2 * this.storeLength);
  }

  /**
   * Brings what the look-ups will read into the cache. In loops this short, without branches, the
   * misses overlap. What it leaves in `scratch` means nothing.
   */
  private prefetch(
    hashes: Int32Array,
    first: number,
    step: number,
    limit: number,
    scratch: Int32Array,
  ): void {
    const { slots, entries, store } = this;
    const mask = slots.length - 1;
    const lastByte = store.length - 1;
    for (let cell = first; cell < limit; cell += step) scratch[cell] = slots[hashes[cell] & mask];
    for (let cell = first; cell < limit; cell += step) {
      const id = scratch[cell];
      scratch[cell] = entries[(id & ~(id >> 31)) * ENTRY_WORDS + OFFSET];
    }
    for (let cell = first; cell < limit; cell += step) {
      scratch[cell] = store[Math.min(Math.max(scratch[cell], 0), lastByte)];
    }
  }

  private decode(id: number): string {
    const start = this.entries[id * ENTRY_WORDS + OFFSET];
    const end = start + this.entries[id * ENTRY_WORDS + LENGTH];
    const key = decodeText(this.store, start, end);
    if (id < MOST_STRINGS_KEPT) this.keys[id] = key;
    return key;
  }

  private lookUp(key: string | null): number {
    let length = 1;
    if (key === null) {
      this.scratch[0] = NULL_BYTE;
    } else {
      if (key.length * 3 > this.scratch.length) {
        this.scratch = new Uint8Array(key.length * 6);
        this.scratchView = new DataView(this.scratch.buffer);
      }
      length = encodeTextInto(key, this.scratch);
    }
    const hash = hashBytes(this.scratch, this.scratchView, 0, length);
    const id = this.findBytes(this.scratchView, 0, length, hash);
    return id === NONE ? this.add(key, this.scratch, 0, length, hash) : id;
  }

  private holds(id: number, view: DataView, start: number, length: number): boolean {
    const entry = id * ENTRY_WORDS;
    return (
      this.entries[entry + LENGTH] === length &&
      sameBytes(view, start, this.storeView, this.entries[entry + OFFSET], length)
    );
  }

  private findBytes(view: DataView, start: number, length: number, hash: number): number {
    const { entries, slots } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const id = slots[slot];
      if (id === NONE) return NONE;
      if (entries[id * ENTRY_WORDS + HASH] === hash && this.holds(id, view, start, length))
        return id;
    }
  }

  private add(
    key: string | null | undefined,
    bytes: Uint8Array,
    start: number,
    end: number,
    hash: number,
  ): number {
    const length = end - start;
    if (this.storeLength + length > this.store.length) this.compact(length);
    const { store, storeLength } = this;
    for (let index = 0; index < length; index++) store[storeLength + index] = bytes[start + index];
    this.storeLength += length;
    const id = this.insert(hash, storeLength, length);
    if (key !== undefined || id < MOST_STRINGS_KEPT) {
      while (this.keys.length < id) this.keys.push(undefined);
      this.keys[id] = key;
    }
    return id;
  }

  /** Moves the remaining keys' bytes to a new store, with room for at least `extra` more. */
  private compact(extra: number): void {
    let needed = extra;
    for (let id = 0; id < this.idCount; id++) {
      if (!this.isFree(id)) needed += this.entries[id * ENTRY_WORDS + LENGTH];
    }
    // The room per id keeps compactions rare in a table that is mostly free entries.
    const store = new Uint8Array(2 * needed + this.idCount);
    const { entries, store: old } = this;
    let at = 0;
    for (let id = 0; id < this.idCount; id++) {
      if (this.isFree(id)) continue;
      const entry = id * ENTRY_WORDS;
      let from = entries[entry + OFFSET];
      entries[entry + OFFSET] = at;
      for (const end = at + entries[entry + LENGTH]; at < end; at++) store[at] = old[from++];
    }
    this.store = store;
    this.storeView = new DataView(store.buffer);
    this.storeLength = at;
  }
}

function sameBytes(a: DataView, aAt: number, b: DataView, bAt: number, length: number): boolean {
  const lastWord = length - 4;
  if (lastWord < 0) {
    for (let at = 0; at < length; at++) {
      if (a.getUint8(aAt + at) !== b.getUint8(bAt + at)) return false;
    }
    return true;
  }
  for (let at = 0; at < lastWord; at += 4) {
    if (a.getInt32(aAt + at, true) !== b.getInt32(bAt + at, true)) return false;
  }
  return a.getInt32(aAt + lastWord, true) === b.getInt32(bAt + lastWord, true);
}
