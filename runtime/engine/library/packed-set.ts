import { hashWords } from "../keys/hash.js";
import { follow } from "../keys/prefetch.js";
import { decodeKey, encodeKey, maxWordsOf, wordsOf } from "./packed-key.js";
import type { ValueKey } from "./values.js";

/** This many keys are looked up together, so that their cache misses overlap. */
const GROUP = 64;
const hashes = /* @__PURE__ */ new Int32Array(GROUP);

/** A slot is two words: a key's hash, and its place in the log. */
const HASH = 0;
const PLACE = 1;
/** The log's first word is not used, so that a new table is empty as it is. */
const EMPTY = 0;

/**
 * A set of keys in two typed arrays: a log of the keys in the order they came, and a hash table of
 * their places. A `Set` holds at most 2^24 keys, and most of them as objects for the collector to visit.
 */
export class PackedSet {
  private log = new Int32Array(1024);
  /** The keys before `checked` are in the table. Those from there to `end` may be repeats. */
  private checked = 1;
  private end = 1;
  private unchecked = 0;
  /** Open addressing, and at most three quarters full. */
  private slots = new Int32Array(1024);
  private count = 0;

  get size(): number {
    this.check();
    return this.count;
  }

  add(key: ValueKey): void {
    this.reserve(maxWordsOf(key));
    this.end = encodeKey(key, this.log, this.end);
    if (++this.unchecked === GROUP) this.check();
  }

  addAll(other: PackedSet): void {
    other.check();
    const { log, end } = other;
    for (let at = 1; at < end;) {
      const next = at + wordsOf(log[at]);
      this.reserve(next - at);
      while (at < next) this.log[this.end++] = log[at++];
      if (++this.unchecked === GROUP) this.check();
    }
  }

  *[Symbol.iterator](): Iterator<ValueKey> {
    this.check();
    const { log, end } = this;
    for (let at = 1; at < end; at += wordsOf(log[at])) yield decodeKey(log, at);
  }

  private reserve(words: number): void {
    if (this.end + words <= this.log.length) return;
    const longer = new Int32Array(2 * (this.end + words));
    longer.set(this.log.subarray(0, this.end));
    this.log = longer;
  }

  /** Enters the unchecked keys in the table, and drops the repeats among them from the log. */
  private check(): void {
    const { log, unchecked } = this;
    if (this.count + unchecked > (this.slots.length / 2) * 0.75) this.growTable();
    for (let index = 0, at = this.checked; index < unchecked; index++) {
      let hash = 0;
      for (const next = at + wordsOf(log[at]); at < next; at++) hash = hashWords(hash, log[at]);
      hashes[index] = hash;
    }
    follow(this.slots, 2, HASH, hashes, unchecked);
    for (let index = 0, at = this.checked; index < unchecked; index++) {
      const next = at + wordsOf(log[at]);
      if (this.enter(hashes[index], at, next)) while (at < next) log[this.checked++] = log[at++];
      at = next;
    }
    this.end = this.checked;
    this.unchecked = 0;
  }

  /** If the key in these words is new, gives it the place `checked` and returns true. */
  private enter(hash: number, from: number, to: number): boolean {
    const { log, slots } = this;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    for (; slots[slot + PLACE] !== EMPTY; slot = (slot + 2) & mask) {
      if (slots[slot + HASH] !== hash) continue;
      let at = from;
      for (let held = slots[slot + PLACE] >>> 0; at < to && log[at] === log[held]; held++) at++;
      if (at === to) return false;
    }
    slots[slot + HASH] = hash;
    slots[slot + PLACE] = this.checked;
    this.count++;
    return true;
  }

  private growTable(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + PLACE] === EMPTY) continue;
      let slot = (old[from + HASH] << 1) & mask;
      while (slots[slot + PLACE] !== EMPTY) slot = (slot + 2) & mask;
      slots[slot + HASH] = old[from + HASH];
      slots[slot + PLACE] = old[from + PLACE];
    }
  }
}
