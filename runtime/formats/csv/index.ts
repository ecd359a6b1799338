import type { ByteWriter } from "../../engine/text/byte-writer.js";
import { COMMA, TAB } from "../decoding/bytes.js";
import type { Encoder, ReadableFormat, RowType, WritableFormat } from "../format.js";
import { CsvDecoder } from "./csv-decoder.js";
import { CsvWriter } from "./csv-writer.js";

/** The decoder finds the delimiter by itself, so it reads TSV too. */
export const csv: ReadableFormat = {
  names: ["csv"],
  endings: ["csv"],
  encodesRowsApart: true,
  signature: /^[^{[]/,
  typicalStart: /^(?![{[]).*[,;|\t]/,
  createDecoder: (schema, options, scan) => new CsvDecoder(schema, options, scan),
  createEncoder: (out, rows) => encoderWith(COMMA, out, rows),
};

export const tsv: WritableFormat = {
  names: ["tsv"],
  endings: ["tsv"],
  encodesRowsApart: true,
  createEncoder: (out, rows) => encoderWith(TAB, out, rows),
};

function encoderWith(delimiter: number, out: ByteWriter, { writers }: RowType): Encoder {
  const cells = new CsvWriter(out, delimiter);
  cells.startRow();
  for (const name of writers.columns) cells.string(name);
  cells.endRow();
  return {
    write(row) {
      cells.startRow();
      writers.cells(cells, row);
      cells.endRow();
    },
  };
}
