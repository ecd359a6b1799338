import type { ReadableSource } from "../../engine/job/index.js";
import type { ReaderOptions } from "../../engine/batch/row-reader.js";
import { StringCache } from "../../engine/batch/string-cache.js";
import type { CellReader, FormatReaders } from "../../formats/format.js";
import {
  type Epoch,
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
import { sweep } from "../../engine/keys/prefetch.js";
import { PageMemory } from "./epoch-writer.js";

/** A row in a chain of pages. */
export interface PagePosition {
  page: number;
  row: number;
}

/** Turns one source's pages back into batches. The groups of a thread take turns with it. */
export class EpochReader {
  readonly rows: CellReader<unknown>;
  count = 0;
  /** Both by row of the batch. */
  readonly steps: Int32Array;
  readonly rises: Int32Array;
  private readonly hashes: Int32Array;
  private readonly columns: readonly number[];
  private memory = new PageMemory(0);

  /** `keyColumns` are those of the partition key. A row has the hash of the last text among them. */
  constructor(
    { readers }: ReadableSource<unknown>,
    keyColumns: readonly number[],
    decimal: ReaderOptions["decimal"],
  ) {
    this.rows = (readers as Required<FormatReaders<unknown>>).openCells(decimal);
    this.columns = keptColumns(this.rows.schema).map(({ index }) => index);
    this.rises = new Int32Array(this.rows.values.cells.lines.length);
    this.steps = new Int32Array(this.rises.length);
    this.hashes = new Int32Array(this.rises.length);
    const column = keyColumns.findLast((index) => this.rows.schema[index].kind === "string") ?? -1;
    this.rows.values.cells.hashed = { column, hashes: this.hashes };
    this.rows.values.strings = new StringCache();
  }

  open({ pages }: Epoch): void {
    this.memory = new PageMemory(pages);
    this.rows.values.cells.pointAt(this.memory.bytes);
  }

  /**
   * Makes a batch of the rows from `position` on, which has none at the end of the chain. It moves
   * `position` from the end of a page to the next, but the caller must count the rows that it uses.
   */
  read(position: PagePosition): void {
    const { words, numbers } = this.memory;
    if (position.page !== NO_PAGE && position.row === words[2 * position.page + ROW_COUNT]) {
      position.page = words[2 * position.page + NEXT_PAGE];
      position.row = 0;
    }
    const { page, row: firstRow } = position;
    const { steps, rises, hashes, columns } = this;
    const left = page === NO_PAGE ? 0 : words[2 * page + ROW_COUNT] - firstRow;
    const count = (this.count = Math.min(left, rises.length));
    // The texts are not read until their keys are looked up, when each miss would stall alone.
    if (firstRow === 0 && count > 0) sweep(words, 2 * page, 2 * (page + PAGE_CELLS));
    const width = HEADER_CELLS + columns.length;
    const first = page + 1 + firstRow * width;
    for (let row = 0, word = 2 * first; row < count; row++, word += 2 * width) {
      steps[row] = words[word + STEP];
      rises[row] = words[word + RISES];
      hashes[row] = words[word + TEXT_HASH];
    }
    const { values } = this.rows;
    const { cells } = values;
    for (let at = 0; at < columns.length; at++) {
      copyColumn(
        numbers,
        first + HEADER_CELLS + at,
        width,
        cells.numbers,
        columns[at],
        cells.width,
        count,
      );
    }
    values.takeBatch(count);
  }

  /** Visits the rows of all groups, each while it is in the batch. */
  forEachRow(firstPages: Int32Array, visit: (row: number, step: number) => void): void {
    for (const page of firstPages) {
      const position = { page, row: 0 };
      for (this.read(position); this.count > 0; this.read(position)) {
        for (let row = 0; row < this.count; row++) visit(row, this.steps[row]);
        position.row += this.count;
      }
    }
  }
}

function copyColumn(
  from: Float64Array,
  first: number,
  stride: number,
  into: Float64Array,
  column: number,
  width: number,
  count: number,
): void {
  for (let row = 0, at = first, cell = column; row < count; row++, at += stride, cell += width) {
    into[cell] = from[at];
  }
}
