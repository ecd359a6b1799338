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
/** Unretained keys are swept once they take this much room, however few they are. */
const SPARE_BYTES = 8 << 20;

/** Finds keys by their UTF-8 bytes, so that a reader makes one string per key, not per row. */
export class StringKeys<Key extends string | null = string | null> extends KeyTable {
  private readonly keys: (string | null)[] = [];
  private store = new Uint8Array(256);
  private storeView = new DataView(this.store.buffer);
  private storeLength = 0;
  private scratch = new Uint8Array(256);
  private scratchView = new DataView(this.scratch.buffer);
  private input: Uint8Array = this.scratch;
  private inputView: DataView = this.scratchView;
  // The latest look-up. Only a look-up sweeps, so this is never stale.
  private lastKey: string | null | undefined = undefined;
  private lastId = NONE;

  idOf(key: Key): number {
    return key === this.lastKey ? this.lastId : this.lookUp(key);
  }

  keyOf(id: number): Key {
    return this.keys[id] as Key;
  }

  /** The one string for these bytes of valid UTF-8, whose `hashBytes` is `hash`. */
  internBytes(bytes: Uint8Array, start: number, end: number, hash: number): string {
    if (bytes !== this.input) {
      this.input = bytes;
      this.inputView = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    }
    let id = this.findBytes(this.inputView, start, end - start, hash);
    if (id === NONE) id = this.add(decodeText(bytes, start, end), bytes, start, end, hash);
    const key = this.keys[id] as string;
    this.lastKey = key;
    this.lastId = id;
    return key;
  }

  protected forget(id: number): void {
    this.keys[id] = null;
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
    let id = this.findBytes(this.scratchView, 0, length, hash);
    if (id === NONE) id = this.add(key, this.scratch, 0, length, hash);
    this.lastKey = key;
    this.lastId = id;
    return id;
  }

  private findBytes(view: DataView, start: number, length: number, hash: number): number {
    const { entries, slots } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const id = slots[slot];
      if (id === NONE) return NONE;
      const entry = id * ENTRY_WORDS;
      if (
        entries[entry + HASH] === hash &&
        entries[entry + LENGTH] === length &&
        sameBytes(view, start, this.storeView, entries[entry + OFFSET], length)
      ) {
        return id;
      }
    }
  }

  private add(
    key: string | null,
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
    this.keys[id] = key;
    return id;
  }

  /** Moves the remaining keys' bytes to a new store, with room for at least `extra` more. */
  private compact(extra: number): void {
    if (this.countBytes((id) => this.isIdle(id)) >= SPARE_BYTES) this.sweep();
    const needed = this.countBytes((id) => !this.isFree(id)) + extra;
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

  private countBytes(includes: (id: number) => boolean): number {
    let total = 0;
    for (let id = 0; id < this.idCount; id++) {
      if (includes(id)) total += this.entries[id * ENTRY_WORDS + LENGTH];
    }
    return total;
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
