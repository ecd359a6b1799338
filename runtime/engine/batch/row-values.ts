import type { FieldKeys } from "../keys/field-keys.js";
import { NO_CODE, type ColumnBuffer } from "./column-buffer.js";
import { CodeBook } from "./code-book.js";
import { KeyColumn } from "./key-column.js";
import type { Column, Schema } from "./schema.js";
import type { StringCache } from "./string-cache.js";

/** Generated for a source: gives the function that builds the row whose cells begin at `cell`. */
export type RowBuilder<Row> = (values: RowValues) => (cell: number) => Row;

/** A list's cell holds only the place of its bytes. This builds the list from them. */
export interface ListBuilder {
  build(cells: ColumnBuffer, cell: number): unknown[];
}

/** Turns decoded cells into a job's values. */
export class RowValues {
  /** The row that is being built. */
  row = 0;
  /** False while a `BatchPlacer` passes the keys on itself. */
  selectsKeys = true;
  /** Set where the cells have lost their dictionary codes. */
  strings: StringCache | undefined = undefined;
  private readonly numbers: Float64Array;
  /** One for each decoder whose batches come here, since each has its own dictionaries. */
  private readonly books = [new CodeBook()];
  private book = this.books[0];
  private readonly keyColumns: (KeyColumn | undefined)[];
  private readonly lists: (ListBuilder | undefined)[];

  constructor(
    private readonly schema: Schema,
    readonly cells: ColumnBuffer,
    listBuilderOf: (element: Schema) => ListBuilder,
  ) {
    this.numbers = cells.numbers;
    this.keyColumns = schema.map(() => undefined);
    this.lists = schema.map(({ element }) => element && listBuilderOf(element));
  }

  internInto(path: readonly string[], keys: FieldKeys): void {
    let column: Column | undefined = this.schema[0];
    for (const step of path) column = column?.fields.find(({ name }) => name === step);
    if (column === undefined) return;
    const { index, kind } = column;
    this.keyColumns[index] = new KeyColumn(keys, this.cells, index, kind === "string", this.book);
  }

  /** Undoes `internInto`. */
  detachKeys(): void {
    this.keyColumns.fill(undefined);
  }

  isNull(cell: number): boolean {
    return Number.isNaN(this.numbers[cell]);
  }

  number(cell: number): number {
    return this.numbers[cell];
  }

  bool(cell: number): boolean {
    return this.numbers[cell] === 1;
  }

  string(cell: number): string {
    const { cells } = this;
    const code = cells.codeOf(cell);
    if (code !== NO_CODE) return this.book.string(cells, cell, code);
    return this.strings ? this.strings.text(cells, cell) : cells.text(cell);
  }

  takeBatch(rows: number): void {
    const { coder, edition } = this.cells;
    this.book = this.books[coder] ??= new CodeBook();
    this.book.turnTo(edition);
    for (const key of this.keyColumns) key?.takeBatch(rows, this.book);
  }

  /** By row, the ids of the keys in a column that `internInto` has named. */
  keyIds(column: number): Int32Array | undefined {
    return this.keyColumns[column]?.idsByRow;
  }

  /** Tells the column's key table which key the next row has. Released modules pass the cell. */
  selectKey(_cell: number, column: number): void {
    if (!this.selectsKeys) return;
    const key = this.keyColumns[column];
    if (key !== undefined) key.keys.selected = key.idsByRow[this.row];
  }

  key(cell: number, column: number): string {
    const key = this.keyColumns[column];
    return key === undefined
      ? this.string(cell)
      : (key.keys.keyOf(key.idsByRow[this.row]) as string);
  }

  /** The values that were decoded, for messages. */
  describe(cell: number, { index, kind, fields }: Column = this.schema[0]): string {
    const number = this.numbers[cell + index];
    if (index > 0 && this.schema[index].nullable && Number.isNaN(number)) return "null";
    if (kind === "record") {
      const read = fields.filter(({ unread }) => !unread);
      const shown = read.map((field) => `${field.name}: ${this.describe(cell, field)}`);
      return `{ ${[...shown, ...(read.length < fields.length ? ["…"] : [])].join(", ")} }`;
    }
    if (kind === "string") return JSON.stringify(this.cells.text(cell + index));
    if (kind === "list") return JSON.stringify(this.list(cell + index, index));
    if (kind === "timestamp") return JSON.stringify(new Date(number));
    return String(kind === "bool" ? number === 1 : number);
  }

  list(cell: number, column: number): unknown[] {
    return this.lists[column]?.build(this.cells, cell) ?? [];
  }
}
