import type { StringKeys } from "../keys/string-keys.js";
import { PLAIN, type Cells } from "./cells.js";
import { ListReader } from "./json/list-reader.js";
import type { Schema } from "./schema.js";
import { StringCache } from "./string-cache.js";

/** Generated for a source: gives the function that builds the row whose cells begin at `cell`. */
export type RowBuilder<Row> = (values: RowValues) => (cell: number) => Row;

/** Turns decoded cells into a job's values. */
export class RowValues {
  private readonly numbers: Float64Array;
  private readonly strings = new StringCache();
  private readonly keyTables: (StringKeys | undefined)[];
  private readonly lists: (ListReader | undefined)[];

  constructor(
    private readonly schema: Schema,
    private readonly cells: Cells,
  ) {
    this.numbers = cells.numbers;
    this.keyTables = schema.map(() => undefined);
    this.lists = schema.map(({ element }) => element && new ListReader(element));
  }

  internInto(field: string, keys: StringKeys): void {
    const column = this.schema[0].fields.find(({ name }) => name === field);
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

  key(cell: number, column: number): string {
    const keys = this.keyTables[column];
    if (keys === undefined || this.numbers[cell] !== PLAIN) return this.string(cell);
    const { bytes, starts, ends, hashes } = this.cells;
    return keys.internBytes(bytes, starts[cell], ends[cell], hashes[cell]);
  }

  list(cell: number, column: number): unknown[] {
    return this.lists[column]?.build(this.cells, cell) ?? [];
  }
}
