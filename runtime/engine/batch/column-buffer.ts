import { copyBytes, NO_BYTES, viewOf } from "../text/bytes.js";
import {
  CODE_MASK,
  CODE_SHIFT,
  CODED,
  CODED_LENGTH_MASK,
  DICTIONARY_SHIFT,
  DOUBLED_QUOTES,
  JSON_ESCAPES,
  LENGTH_MASK,
  MAX_DICTIONARIES,
  PLAIN,
  SPELLING_SHIFT,
} from "./cell-format.js";
import { decodeText } from "../text/utf8.js";

export { DOUBLED_QUOTES, JSON_ESCAPES, PLAIN };

/** Small enough that a batch's cells and bytes are still in the cache when its rows are built. */
export const CELLS_PER_BATCH = 4096;

/** The number in the cell of a record that is not null. */
export const PRESENT = 1;

/** The code of a text that is in no dictionary, and of a null. */
export const NO_CODE = 0;

/** A cell whose value is known without reading the row, such as the null of an absent field. */
export interface FixedCell {
  readonly column: number;
  readonly number: number;
}

/**
 * One batch of decoded rows, with no objects, so that one thread can fill it for another. Each
 * value takes a cell of eight bytes, whose index is `row * width + column`.
 */
export class ColumnBuffer {
  /** The line where each row starts, less `lineOffset`. */
  readonly lines: Float64Array;
  lineOffset = 0;
  /** NaN for null. Otherwise a number, a time, or 0 or 1 for a bool. */
  readonly numbers: Float64Array;
  /** The same memory as integers, for strings and lists. See `cell-format.ts`. */
  readonly words: Int32Array;
  bytes = NO_BYTES;
  view = viewOf(NO_BYTES);
  /**
   * Which decoder gave the dictionary codes, and how often it had emptied a dictionary by then.
   * Codes can be compared only between batches that agree in both.
   */
  coder = 0;
  edition = 0;
  /**
   * Set by a key group, whose texts have no codes. By row, the hash that `hashBytes` gives for the
   * text in this column, which is known from dealing the rows out.
   */
  hashed: { readonly column: number; readonly hashes: Int32Array } | undefined = undefined;
  /** A host may have a faster way to copy to and from memory that threads share. */
  copy = copyBytes;

  /** The columns lie in `buffer` from `offset`, as the SIMD scanner expects them. */
  constructor(
    rows: number,
    readonly width: number,
    buffer = new ArrayBuffer(batchBytes(rows, width)),
    offset = 0,
  ) {
    this.lines = new Float64Array(buffer, offset, rows);
    this.numbers = new Float64Array(buffer, offset + 8 * rows, rows * width);
    this.words = new Int32Array(buffer, offset + 8 * rows, 2 * rows * width);
  }

  /** The memory of the first rows' lines, and that of their cells. */
  bytesOf(rows: number): [Uint8Array, Uint8Array] {
    const { lines, numbers } = this;
    return [
      new Uint8Array(lines.buffer, lines.byteOffset, 8 * rows),
      new Uint8Array(numbers.buffer, numbers.byteOffset, 8 * rows * this.width),
    ];
  }

  pointAt(bytes: Uint8Array): void {
    if (bytes === this.bytes) return;
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  lineOf(row: number): number {
    return this.lineOffset + this.lines[row];
  }

  /** Sets the cells that a row's layout decides by itself. */
  setFixed(firstCell: number, fixed: readonly FixedCell[]): void {
    for (let index = 0; index < fixed.length; index++) {
      this.numbers[firstCell + fixed[index].column] = fixed[index].number;
    }
  }

  setText(cell: number, start: number, end: number, spelling = PLAIN): void {
    this.words[2 * cell] = start;
    this.words[2 * cell + 1] = (end - start) | (spelling << SPELLING_SHIFT);
  }

  textStart(cell: number): number {
    return this.words[2 * cell];
  }

  textLength(cell: number): number {
    const form = this.words[2 * cell + 1];
    return form & (form & CODED ? CODED_LENGTH_MASK : LENGTH_MASK);
  }

  spellingOf(cell: number): number {
    return (this.words[2 * cell + 1] >> SPELLING_SHIFT) & 3;
  }

  codeOf(cell: number): number {
    const form = this.words[2 * cell + 1];
    // A null is a NaN, which has the CODED bit too. Unlike a text, it also has the bit above.
    return (form & (3 * CODED)) === CODED ? (form >> CODE_SHIFT) & CODE_MASK : NO_CODE;
  }

  /**
   * Sets `into[row]` to `known[code] - 1` for a column's codes. The rows for which that is -1 are
   * listed in `unknown`, and their count is returned.
   */
  translateCodes(
    column: number,
    rows: number,
    known: Int32Array,
    into: Int32Array,
    unknown: Int32Array,
  ): number {
    const { words } = this;
    const step = (2 * this.width) | 0;
    let count = 0;
    for (let row = 0, at = (2 * column + 1) | 0; row < rows; row++, at = (at + step) | 0) {
      const form = words[at];
      // As `codeOf`, but without a branch: the mask is 0 unless the top three bits are 001.
      const isCoded = (((form >>> 29) ^ 1) - 1) >> 31;
      const value = (into[row] = known[(form >> CODE_SHIFT) & CODE_MASK & isCoded] - 1);
      if (value < 0) unknown[count++] = row;
    }
    return count;
  }

  dictionaryOf(cell: number): number {
    return (this.words[2 * cell + 1] >> DICTIONARY_SHIFT) & (MAX_DICTIONARIES - 1);
  }

  /**
   * True if the cell's bytes are its text's own UTF-8. False for a null, whose spelling reads as 3.
   */
  isPlain(cell: number): boolean {
    return this.spellingOf(cell) === PLAIN;
  }

  keyIn(cell: number): string | null {
    return Number.isNaN(this.numbers[cell]) ? null : this.text(cell);
  }

  text(cell: number): string {
    const start = this.textStart(cell);
    return spelledText(this.bytes, start, start + this.textLength(cell), this.spellingOf(cell));
  }
}

export function batchBytes(rows: number, width: number): number {
  return 8 * rows * (1 + width);
}

/** The text between a pair of quotes. */
export function spelledText(
  bytes: Uint8Array,
  start: number,
  end: number,
  spelling: number,
): string {
  if (spelling === JSON_ESCAPES) return JSON.parse(decodeText(bytes, start - 1, end + 1)) as string;
  const text = decodeText(bytes, start, end);
  return spelling === DOUBLED_QUOTES ? text.replaceAll('""', '"') : text;
}
