import { FieldKeys, type KeyCells } from "./field-keys.js";
import { hashWords } from "./hash.js";
import { ENTRY_WORDS, FIRST, NONE, SECOND } from "./key-table.js";

const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

// Two bit patterns that no other number has: both are NaNs, in either byte order.
const NAN_WORD = -1;
const NULL_WORD = -2;

/** In a cell, NaN is null. */
function setWords(cellNumber: number): void {
  float[0] = cellNumber;
  if (Number.isNaN(cellNumber)) words[0] = words[1] = NULL_WORD;
}

/** Keys are equal as by Java's `Double.equals`: NaN equals NaN, and -0 differs from 0. */
export class NumberKeys<Key extends number | null = number | null> extends FieldKeys<Key> {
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

  protected hashIn({ numbers }: KeyCells, cell: number): number {
    setWords(numbers[cell]);
    return hashWords(words[0], words[1]);
  }

  protected idIn({ numbers }: KeyCells, cell: number, hash: number): number {
    setWords(numbers[cell]);
    const id = this.find(hash, words[0], words[1]);
    return id === NONE ? this.insert(hash, words[0], words[1]) : id;
  }

  private idOfWords(first: number, second: number): number {
    const hash = hashWords(first, second);
    const id = this.find(hash, first, second);
    if (id !== NONE) return id;
    this.makeRoom(1);
    return this.insert(hash, first, second);
  }
}
