import {
  CODED,
  CODED_LENGTH_MASK,
  DOUBLED_QUOTES,
  JSON_ESCAPES,
  LENGTH_MASK,
  PLAIN,
  SPELLING_SHIFT,
} from "../../engine/batch/cell-format.js";
import { hashBytes } from "../../engine/keys/hash.js";
import { sink } from "../../engine/keys/prefetch.js";
import { CELLS_PER_BATCH, type ColumnBuffer } from "../../engine/batch/column-buffer.js";
import type { Column, Schema } from "../../engine/batch/schema.js";
import {
  HEADER_CELLS,
  TEXT_HASH,
  keptColumns,
  NEXT_PAGE,
  NO_PAGE,
  PAGE_CELLS,
  RISES,
  ROW_COUNT,
  STEP,
} from "./epoch.js";
import type { EpochWriter } from "./epoch-writer.js";
import { addPart, groupOf, hashNumber, hashValue } from "./group-hash.js";

const UNCODED_BITS = (3 << SPELLING_SHIFT) | CODED_LENGTH_MASK;

// These are by row of the batch. V8 reaches a module's constant arrays faster than an object's.
const hashes = new Int32Array(CELLS_PER_BATCH);
const textHashes = new Int32Array(CELLS_PER_BATCH);
const textBytes = new Int32Array(CELLS_PER_BATCH);
/** Where the row goes: the cell that it starts at, and the offset of its next text. */
const rowCells = new Int32Array(CELLS_PER_BATCH);
const textOffsets = new Int32Array(CELLS_PER_BATCH);

const isText = ({ kind }: Column): boolean => kind === "string" || kind === "list";

/**
 * Copies one source's rows to the pages of their key groups. It goes a column at a time, because
 * short loops let the processor overlap the cache misses of many pages.
 */
export class RowDealer {
  /** By row of the batch, for the caller to fill: its step, and how many rises came before it. */
  readonly steps = new Int32Array(CELLS_PER_BATCH);
  readonly rises = new Int32Array(CELLS_PER_BATCH);
  // These four are by group: its first and its last page, and the free cells and bytes of the last.
  private readonly firstPages: Int32Array;
  private readonly lastPages: Int32Array;
  private readonly nextCells: Int32Array;
  private readonly textStarts: Int32Array;
  private readonly columns: Schema;
  private readonly rowWidth: number;

  constructor(
    schema: Schema,
    private readonly keys: Schema,
    private readonly groups: number,
    private readonly epoch: EpochWriter,
  ) {
    this.columns = keptColumns(schema);
    this.rowWidth = HEADER_CELLS + this.columns.length;
    this.firstPages = new Int32Array(groups).fill(NO_PAGE);
    this.lastPages = new Int32Array(groups);
    this.nextCells = new Int32Array(groups);
    this.textStarts = new Int32Array(groups);
  }

  deal(cells: ColumnBuffer, first: number, end: number): void {
    hashes.fill(0, first, end);
    textBytes.fill(0, first, end);
    for (const key of this.keys)
      (isText(key) ? addTextHashes : addHashes)(cells, key.index, first, end);
    for (const column of this.columns) {
      if (column.kind === "record") spreadNulls(cells, column, first, end);
      else if (isText(column)) addTextBytes(cells, column.index, first, end);
    }
    this.placeRows(first, end);
    this.columns.forEach((column, at) => {
      if (isText(column)) this.copyTexts(cells, column.index, HEADER_CELLS + at, first, end);
      else this.copyNumbers(cells, column.index, HEADER_CELLS + at, first, end);
    });
  }

  /** Ends the epoch's pages, and returns the first of each group. */
  close(): Int32Array {
    const firstPages = this.firstPages.slice();
    firstPages.forEach((page, group) => page !== NO_PAGE && this.endPage(group, NO_PAGE));
    this.firstPages.fill(NO_PAGE);
    this.nextCells.fill(0);
    this.textStarts.fill(0);
    return firstPages;
  }

  private placeRows(first: number, end: number): void {
    const { groups, rowWidth, nextCells, textStarts, steps, rises } = this;
    for (let row = first; row < end; row++) {
      const group = groupOf(hashes[row], groups);
      const size = textBytes[row];
      if (8 * (nextCells[group] + rowWidth) + size > textStarts[group]) this.addPage(group, size);
      const cell = (rowCells[row] = nextCells[group]);
      nextCells[group] = cell + rowWidth;
      textOffsets[row] = textStarts[group] -= size;
    }
    const { words } = this.epoch.memory;
    // The processor overlaps the cache misses of reads better than those of writes.
    let sum = 0;
    for (let row = first; row < end; row++) {
      sum |= words[((rowCells[row] + rowWidth) << 1) - 1] | words[textOffsets[row] >> 2];
    }
    sink[0] = sum;
    for (let row = first; row < end; row++) {
      const word = rowCells[row] << 1;
      words[word + STEP] = steps[row];
      words[word + RISES] = rises[row];
      words[word + TEXT_HASH] = textHashes[row];
    }
  }

  private copyNumbers(
    cells: ColumnBuffer,
    column: number,
    to: number,
    first: number,
    end: number,
  ): void {
    const { numbers, width } = cells;
    const into = this.epoch.memory.numbers;
    for (let row = first, cell = first * width + column; row < end; row++, cell += width) {
      into[rowCells[row] + to] = numbers[cell];
    }
  }

  private copyTexts(
    cells: ColumnBuffer,
    column: number,
    to: number,
    first: number,
    end: number,
  ): void {
    const { view, words: from } = cells;
    const { words, view: pages } = this.epoch.memory;
    const stride = (2 * cells.width) | 0;
    let at = (first * stride + 2 * column) | 0;
    for (let row = first; row < end; row++, at = (at + stride) | 0) {
      const form = plainForm(from[at + 1]);
      const word = (rowCells[row] + to) << 1;
      const offset = textOffsets[row];
      const size = bytesOfForm(form);
      const quote = size > (form & LENGTH_MASK) ? 1 : 0;
      copyText(view, (from[at] - quote) | 0, size, pages, offset);
      words[word] = offset + quote;
      words[word + 1] = form;
      textOffsets[row] = offset + size;
    }
  }

  private addPage(group: number, textSize: number): void {
    const size = Math.max(PAGE_CELLS, 1 + this.rowWidth + Math.ceil(textSize / 8));
    const page = this.epoch.addPage(size);
    if (this.firstPages[group] === NO_PAGE) this.firstPages[group] = page;
    else this.endPage(group, page);
    this.lastPages[group] = page;
    this.nextCells[group] = page + 1;
    this.textStarts[group] = 8 * (page + size);
  }

  private endPage(group: number, next: number): void {
    const { words } = this.epoch.memory;
    const page = this.lastPages[group];
    words[2 * page + NEXT_PAGE] = next;
    words[2 * page + ROW_COUNT] = (this.nextCells[group] - page - 1) / this.rowWidth;
  }
}

function addHashes(cells: ColumnBuffer, column: number, first: number, end: number): void {
  const { numbers, width } = cells;
  for (let row = first, cell = first * width + column; row < end; row++, cell += width) {
    hashes[row] = addPart(hashes[row], hashNumber(numbers[cell]));
  }
}

function addTextHashes(cells: ColumnBuffer, column: number, first: number, end: number): void {
  const { bytes, view, words, width } = cells;
  for (
    let row = first, cell = first * width + column;
    row < end;
    row++, cell = (cell + width) | 0
  ) {
    const form = plainForm(words[(cell << 1) + 1]);
    const start = words[cell << 1];
    const hash =
      form >>> SPELLING_SHIFT === PLAIN
        ? hashBytes(bytes, view, start, (start + form) | 0)
        : hashValue(cells.keyIn(cell));
    textHashes[row] = hash;
    hashes[row] = addPart(hashes[row], hash);
  }
}

function addTextBytes(cells: ColumnBuffer, column: number, first: number, end: number): void {
  const { words } = cells;
  const stride = (2 * cells.width) | 0;
  for (
    let row = first, at = first * stride + 2 * column + 1;
    row < end;
    row++, at = (at + stride) | 0
  ) {
    textBytes[row] += bytesOfForm(plainForm(words[at]));
  }
}

/** The high word of a text's cell without its dictionary code. A null stays one. */
function plainForm(form: number): number {
  return form >>> 29 === CODED >>> 29 ? form & UNCODED_BITS : form;
}

/** `JSON.parse` undoes escapes, so a text that has any is copied with its two quotes. */
function bytesOfForm(form: number): number {
  const spelling = form >>> SPELLING_SHIFT;
  if (spelling === PLAIN) return form;
  return spelling > DOUBLED_QUOTES ? 0 : (form & LENGTH_MASK) + (spelling === JSON_ESCAPES ? 2 : 0);
}

/** The cells within a null record hold whatever an earlier row left there, so this empties them. */
function spreadNulls(
  cells: ColumnBuffer,
  { index, after }: Column,
  first: number,
  end: number,
): void {
  const { numbers, width } = cells;
  for (let cell = first * width; cell < end * width; cell += width) {
    if (Number.isNaN(numbers[cell + index])) numbers.fill(NaN, cell + index, cell + after);
  }
}

/** Most texts are so short that a call would cost more. UTF-8 never has the bits of a NaN. */
function copyText(from: DataView, start: number, length: number, into: DataView, at: number): void {
  const last = length - 8;
  if (last < 0) {
    for (let byte = 0; byte < length; byte++) into.setUint8(at + byte, from.getUint8(start + byte));
    return;
  }
  for (let byte = 0; byte < last; byte += 8) {
    into.setFloat64(at + byte, from.getFloat64(start + byte, true), true);
  }
  into.setFloat64(at + last, from.getFloat64(start + last, true), true);
}
