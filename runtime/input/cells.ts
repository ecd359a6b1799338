import { hashBytes } from "../keys/hash.js";
import { NO_BYTES, viewOf } from "./bytes.js";
import { decodeText } from "../text/utf8.js";

/** How the bytes of a string or a list spell its text. */
export const PLAIN = 0;
export const JSON_ESCAPES = 1;
export const DOUBLED_QUOTES = 2;

/** The number in the cell of a record that is not null. */
export const PRESENT = 1;

/**
 * Decoded values, as numbers alone, so that one thread can fill them for another. A value's cell is
 * its row's index × the schema's length + its column's index.
 */
export class Cells {
  /** The line where each row starts. */
  readonly lines: Float64Array;
  /** NaN for null. Otherwise a number, a time, 0 or 1 for a bool, or a text's spelling. */
  readonly numbers: Float64Array;
  /** Where in `bytes` a string or a list lies. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly hashes: Int32Array;
  bytes = NO_BYTES;
  view = viewOf(NO_BYTES);

  /** The columns lie in `buffer` from `offset`, as the SIMD scanner expects them. */
  constructor(
    rows: number,
    width: number,
    buffer = new ArrayBuffer(batchBytes(rows, width)),
    offset = 0,
  ) {
    const size = rows * width;
    const integers = offset + 8 * (rows + size);
    this.lines = new Float64Array(buffer, offset, rows);
    this.numbers = new Float64Array(buffer, offset + 8 * rows, size);
    this.starts = new Int32Array(buffer, integers, size);
    this.ends = new Int32Array(buffer, integers + 4 * size, size);
    this.hashes = new Int32Array(buffer, integers + 8 * size, size);
  }

  /** The memory of the first rows, column by column. */
  columnBytes(rows: number): Uint8Array[] {
    const share = rows / this.lines.length;
    return [this.lines, this.numbers, this.starts, this.ends, this.hashes].map(
      ({ buffer, byteOffset, byteLength }) =>
        new Uint8Array(buffer, byteOffset, Math.round(byteLength * share)),
    );
  }

  pointAt(bytes: Uint8Array): void {
    if (bytes === this.bytes) return;
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  setRange(cell: number, start: number, end: number, spelling: number): void {
    this.numbers[cell] = spelling;
    this.starts[cell] = start;
    this.ends[cell] = end;
  }

  setString(cell: number, start: number, end: number, spelling: number): void {
    this.setRange(cell, start, end, spelling);
    this.hashes[cell] = hashBytes(this.bytes, this.view, start, end);
  }

  keyIn(cell: number): string | null {
    return Number.isNaN(this.numbers[cell]) ? null : this.text(cell);
  }

  text(cell: number): string {
    return spelledText(this.bytes, this.starts[cell], this.ends[cell], this.numbers[cell]);
  }
}

export function batchBytes(rows: number, width: number): number {
  return rows * (8 + 20 * width);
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
