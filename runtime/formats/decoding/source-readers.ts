import type { FieldKeys } from "../../engine/keys/field-keys.js";
import type { BatchDecoder, Unpacked } from "./batch-decoder.js";
import { csv } from "../csv/index.js";
import { json } from "../json/index.js";
import { ListReader } from "../json/list-reader.js";
import { CELLS_PER_BATCH, ColumnBuffer } from "../../engine/batch/column-buffer.js";
import type { AbsentField, BadRow } from "../../engine/batch/row-reader.js";
import { RowValues, type RowBuilder } from "../../engine/batch/row-values.js";
import { flatten, type FieldSchema, type Schema } from "../../engine/batch/schema.js";
import type { ScanValue } from "./value-scanner.js";
import type { CellReader, FormatReader, FormatReaders } from "../format.js";

/** Without `scan`, every row takes the general path. */
export function sourceReaders<Row>(
  fields: readonly FieldSchema[],
  builder: RowBuilder<Row>,
  scan?: ScanValue,
): FormatReaders<Row> {
  return {
    fields,
    open(options, format = [json, csv].find(({ names }) => names.includes(options.format))) {
      if (!format) throw new Error(`there is no input format called ${options.format}`);
      const schema = flatten({ type: "record", fields }, options.decimal, options.timeColumn);
      return new BatchReader(schema, format.createDecoder(schema, options, scan), builder);
    },
    openCells(decimal) {
      const schema = flatten({ type: "record", fields }, decimal);
      const cells = new ColumnBuffer(Math.ceil(CELLS_PER_BATCH / schema.length), schema.length);
      return new RowsOfCells(schema, cells, builder);
    },
  };
}

class RowsOfCells<Row> implements CellReader<Row> {
  private readonly width: number;
  readonly values: RowValues;
  private readonly build: (cell: number) => Row;

  constructor(
    readonly schema: Schema,
    cells: ColumnBuffer,
    builder: RowBuilder<Row>,
  ) {
    this.width = schema.length;
    this.values = new RowValues(schema, cells, (element) => new ListReader(element));
    this.build = builder(this.values);
  }

  row(index: number): Row {
    this.values.row = index;
    return this.build(index * this.width);
  }

  describe(index: number): string {
    return this.values.describe(index * this.width);
  }

  internInto(path: readonly string[], keys: FieldKeys): void {
    this.values.internInto(path, keys);
  }
}

class BatchReader<Row> extends RowsOfCells<Row> implements FormatReader<Row> {
  count = 0;
  badRow: BadRow | undefined = undefined;

  constructor(
    schema: Schema,
    readonly decoder: BatchDecoder,
    builder: RowBuilder<Row>,
  ) {
    super(schema, decoder.cells, builder);
  }

  decode(bytes: Uint8Array, start: number, end: number, atEndOfInput: boolean): number {
    const next = this.decoder.decode(bytes, start, end, atEndOfInput);
    this.takeBatch();
    return next;
  }

  adopt(bytes: Uint8Array, packed: Uint8Array, at: number): Unpacked {
    const unpacked = this.decoder.unpack(bytes, packed, at);
    this.takeBatch();
    return unpacked;
  }

  lineOf(index: number): number {
    return this.decoder.cells.lineOf(index);
  }

  absentFields(): AbsentField[] {
    return this.decoder.found.absentFields();
  }

  private takeBatch(): void {
    this.count = this.decoder.count;
    this.badRow = this.decoder.badRow;
    this.values.takeBatch(this.count);
  }
}
