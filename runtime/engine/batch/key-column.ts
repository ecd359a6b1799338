import type { FieldKeys } from "../keys/field-keys.js";
import { NO_CODE, type ColumnBuffer } from "./column-buffer.js";
import type { CodeBook } from "./code-book.js";

/** A field that keys a window. A whole batch is looked up at once, so that cache misses overlap. */
export class KeyColumn {
  /** By row: its key's id. */
  private readonly ids: Int32Array;
  /** The rows whose keys are not in the code book, and must be looked up by value. */
  private readonly unknown: Int32Array;
  private rows = 0;
  private sweeps = 0;

  constructor(
    readonly keys: FieldKeys,
    private readonly cells: ColumnBuffer,
    private readonly column: number,
    private readonly isText: boolean,
    private book: CodeBook,
  ) {
    this.ids = new Int32Array(cells.lines.length);
    this.unknown = new Int32Array(cells.lines.length);
  }

  takeBatch(rows: number, book: CodeBook): void {
    this.rows = rows;
    this.book = book;
    this.keys.makeRoom(rows);
    this.lookUp();
    this.keys.announce(this.ids, rows);
  }

  get idsByRow(): Int32Array {
    // Another source, or a row that `maxAhead` held, may have made the table recycle ids.
    if (this.sweeps !== this.keys.sweeps) this.lookUp();
    return this.ids;
  }

  private lookUp(): void {
    const { keys, cells, column, rows, ids, unknown } = this;
    this.sweeps = keys.sweeps;
    if (!this.isText || cells.hashed) {
      for (let row = 0; row < rows; row++) unknown[row] = row;
      return keys.idsOf(cells, column, unknown, rows, ids);
    }
    const known = this.book.keyIds(column, keys.sweeps);
    const count = cells.translateCodes(column, rows, known, ids, unknown);
    if (count === 0) return;
    keys.idsOf(cells, column, unknown, count, ids);
    for (let at = 0; at < count; at++) {
      const row = unknown[at];
      known[cells.codeOf(row * cells.width + column)] = ids[row] + 1;
    }
    known[NO_CODE] = 0;
  }
}
