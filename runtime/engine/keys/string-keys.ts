import { FieldKeys, type KeyCells } from "./field-keys.js";
import { hashBytes } from "./hash.js";
import { ENTRY_WORDS, FIRST as OFFSET, NONE, SECOND as LENGTH } from "./key-table.js";
import { follow, sink } from "./prefetch.js";
import { decodeText, encodeTextInto } from "../text/utf8.js";

/** Null is stored as this one byte, which no text has. */
const NULL_BYTE = 0xff;
const MIN_STORE_LIMIT_BYTES = 8 << 20;
/** Past this many, a string costs less to decode again than to keep and to fetch from memory. */
const MAX_CACHED_STRINGS = 65_536;

/** Finds keys by their UTF-8 bytes, so that a key needs no string until a result shows it. */
export class StringKeys<Key extends string | null = string | null> extends FieldKeys<Key> {
  private readonly keys: (string | null | undefined)[] = [];
  private store = new Uint8Array(256);
  private storeView = new DataView(this.store.buffer);
  private storeLength = 0;
  private scratch = new Uint8Array(256);
  private scratchView = new DataView(this.scratch.buffer);
  /** Once the store holds more bytes than this, idle keys are swept, however few they are. */
  private storeLimit = MIN_STORE_LIMIT_BYTES;
  private minStoreLimit = MIN_STORE_LIMIT_BYTES;
  private maxCached = MAX_CACHED_STRINGS;

  idOf(key: Key): number {
    this.makeRoom(1);
    return this.lookUp(key);
  }

  keyOf(id: number): Key {
    const key = id < this.keys.length ? this.keys[id] : undefined;
    return (key === undefined ? this.decode(id) : key) as Key;
  }

  override divideLimits(tables: number): void {
    super.divideLimits(tables);
    this.storeLimit = this.minStoreLimit = MIN_STORE_LIMIT_BYTES / tables;
    this.maxCached = Math.ceil(MAX_CACHED_STRINGS / tables);
  }

  override prefetchValues(ids: Int32Array, count: number): void {
    if (this.idCount > this.maxCached) {
      return this.prefetchStore(follow(this.entries, ENTRY_WORDS, OFFSET, ids, count), count);
    }
    const { keys } = this;
    let sum = 0;
    for (let at = 0; at < count; at++) sum |= (ids[at] < keys.length && keys[ids[at]]?.length) || 0;
    sink[0] = sum;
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

  override makeRoom(coming: number): void {
    if (this.storeLength <= this.storeLimit) return super.makeRoom(coming);
    this.sweep();
    this.compact(0);
    this.storeLimit = Math.max(this.minStoreLimit, 2 * this.storeLength);
  }

  protected hashIn(cells: KeyCells, cell: number): number {
    if (!cells.isPlain(cell)) return 0;
    const start = cells.textStart(cell);
    return hashBytes(cells.bytes, cells.view, start, start + cells.textLength(cell));
  }

  protected idIn(cells: KeyCells, cell: number, hash: number): number {
    if (!cells.isPlain(cell)) return this.lookUp(cells.keyIn(cell));
    const start = cells.textStart(cell);
    const length = cells.textLength(cell);
    const id = this.findBytes(cells.view, start, length, hash);
    return id === NONE ? this.add(undefined, cells.bytes, start, start + length, hash) : id;
  }

  protected override prefetch(hashes: Int32Array, count: number): Int32Array {
    const offsets = super.prefetch(hashes, count);
    this.prefetchStore(offsets, count);
    return offsets;
  }

  private prefetchStore(offsets: Int32Array, count: number): void {
    const { store } = this;
    const mask = store.length - 1;
    let sum = 0;
    // Twice, since even a short key may lie in two cache lines.
    for (let at = 0; at < count; at++) {
      sum |= store[offsets[at] & mask] | store[(offsets[at] + 15) & mask];
    }
    sink[0] = sum;
  }

  private decode(id: number): string {
    const start = this.entries[id * ENTRY_WORDS + OFFSET];
    const end = start + this.entries[id * ENTRY_WORDS + LENGTH];
    const key = decodeText(this.store, start, end);
    if (id < this.maxCached) this.keys[id] = key;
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
    const { slots } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const found = slots[slot];
      if (found === NONE) return NONE;
      const id = found & mask;
      if (((found ^ hash) & ~mask) === 0 && this.holds(id, view, start, length)) return id;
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
    if (key !== undefined || id < this.maxCached) {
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
    // A compaction visits every id, so a spare byte for each keeps compactions rare enough.
    const store = new Uint8Array(2 ** Math.ceil(Math.log2(1.25 * needed + this.idCount + 1)));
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

/** Eight bytes of UTF-8 are never a NaN or -0, so they can be compared as a double. */
function sameBytes(a: DataView, aAt: number, b: DataView, bAt: number, length: number): boolean {
  const last = length - 8;
  if (last < 0) return sameFewBytes(a, aAt, b, bAt, length);
  for (let at = 0; at < last; at += 8) {
    if (a.getFloat64(aAt + at, true) !== b.getFloat64(bAt + at, true)) return false;
  }
  return a.getFloat64(aAt + last, true) === b.getFloat64(bAt + last, true);
}

function sameFewBytes(a: DataView, aAt: number, b: DataView, bAt: number, length: number): boolean {
  const last = length - 4;
  if (last >= 0) {
    return (
      a.getInt32(aAt, true) === b.getInt32(bAt, true) &&
      a.getInt32(aAt + last, true) === b.getInt32(bAt + last, true)
    );
  }
  for (let at = 0; at < length; at++) {
    if (a.getUint8(aAt + at) !== b.getUint8(bAt + at)) return false;
  }
  return true;
}
