import type { BadRow, ReaderOptions, RowReader } from "../../runtime/input/row-reader.js";
import type { FieldSchema } from "../../runtime/input/schema.js";
import { sourceReaders } from "../../runtime/input/source-readers.js";
import type { RowValues } from "../../runtime/input/row-values.js";

export interface Pass {
  /** Gets the file's text as UTF-8, and the format that the runner would take it for. */
  openReader(options: ReaderOptions): RowReader<unknown>;
  /** Returns false to stop early. */
  onBatch?(reader: RowReader<unknown>): boolean | undefined;
  onBadRow?(badRow: BadRow): void;
}

/** Reads the file from its start, as the runner does. */
export type DataFile = (pass: Pass) => Promise<void>;

/** The data gives nothing to write a job about. */
export class UnusableData extends Error {}

/** The runner's own reader, with no generated code. `build` gets the first cell of a row. */
export function readerOf<Row>(
  fields: readonly FieldSchema[],
  options: ReaderOptions,
  build: (values: RowValues, cell: number) => Row,
): RowReader<Row> {
  return sourceReaders(fields, (values) => (cell) => build(values, cell)).open(options);
}

/** A reader that only looks at bytes. `look` returns the offset of the first that it still needs. */
export function onlooker(look: RowReader<unknown>["decode"]): RowReader<unknown> {
  const reader = {
    count: 0,
    badRow: undefined,
    decode(bytes: Uint8Array, start: number, end: number, atEndOfInput: boolean): number {
      const next = look(bytes, start, end, atEndOfInput);
      reader.count = next > start ? 1 : 0;
      return next;
    },
    row: () => undefined,
    describe: () => "",
    lineOf: () => 0,
    internInto: () => undefined,
  };
  return reader;
}
