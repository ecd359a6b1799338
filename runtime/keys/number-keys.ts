import { hashWords } from "./hash.js";
import { ENTRY_WORDS, FIRST, KeyTable, NONE, SECOND } from "./key-table.js";

const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

// Two bit patterns that no other number has: both are NaNs, in either byte order.
const NAN_WORD = -1;
const NULL_WORD = -2;

/** Keys are equal as by Java's `Double.equals`: NaN equals NaN, and -0 differs from 0. */
export class NumberKeys<Key extends number | null = number | null> extends KeyTable {
  idOf(key: Key): number {
    if (key === null) return this.idOfWords(NULL_WORD, NULL_WORD);
    if (Number.isNaN(key)) return this.idOfWords(NAN_WORD, NAN_WORD);
    float[0] = key;
    return this.idOfWords(words[0], words[1]);
  }

  keyOf(id: number): Key {
    const first = this.entries[id * ENTRY_WORDS + FIRST];
    const second = this.entries[id * ENTRY_WORDS + SECOND];
    if (first === NULL_WORD && second === NULL_WORD) return null as Key;
    if (first === NAN_WORD && second === NAN_WORD) return NaN as Key;
    words[0] = first;
    words[1] = second;
    return float[0] as Key;
  }

  valuesOf(id: number): unknown[] {
    return [this.keyOf(id)];
  }

  idOfValues([key]: readonly unknown[]): number {
    return this.idOf(key as Key);
  }

  protected forget(): void {
    // The entry is the whole key.
  }

  private idOfWords(first: number, second: number): number {
    const hash = hashWords(first, second);
    const id = this.find(hash, first, second);
    if (id !== NONE) return id;
    this.sweepIfDue(1);
    return this.insert(hash, first, second);
  }
}
