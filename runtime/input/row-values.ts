import type { StringKeys } from "../keys/string-keys.js";
import type { Cells } from "./cells.js";
import { ListReader } from "./json/list-reader.js";
import type { Column, Schema } from "./schema.js";
import { StringCache } from "./string-cache.js";

/** Generated for a source: gives the function that builds the row whose cells begin at `cell`. */
export type RowBuilder<Row> = (values: RowValues) => (cell: number) => Row;

/** Turns decoded cells into a job's values. */
export class RowValues {
  private readonly numbers: Float64Array;
  private readonly strings = new StringCache();
  private readonly keyTables: (StringKeys | undefined)[];
  private readonly keyIds: Int32Array;
  private readonly lists: (ListReader | undefined)[];

  constructor(
    private readonly schema: Schema,
    private readonly cells: Cells,
  ) {
    this.numbers = cells.numbers;
    this.keyTables = schema.map(() => undefined);
    this.keyIds = new Int32Array(cells.numbers.length);
    this.lists = schema.map(({ element }) => element && new ListReader(element));
  }

  internInto(path: readonly string[], keys: StringKeys): void {
    let column: Column | undefined = this.schema[0];
    for (const step of path) column = column?.fields.find(({ name }) => name === step);
    if (column) this.keyTables[column.index] = keys;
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
    return this.strings.get(this.cells, cell);
  }

  /** Looks up the keys of a whole batch, which is much faster than row by row. */
  internKeys(rows: number): void {
    const width = this.schema.length;
    this.keyTables.forEach((keys, column) => {
      keys?.idsOf(this.cells, column, width, rows * width, this.keyIds);
    });
  }

  /** Tells the column's key table which key the next row has. */
  selectKey(cell: number, column: number): void {
    const keys = this.keyTables[column];
    if (keys !== undefined) keys.selected = this.keyIds[cell];
  }

  key(cell: number, column: number): string {
    return this.keyTables[column]?.keyOf(this.keyIds[cell]) ?? this.string(cell);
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
