import type { ByteWriter } from "./byte-writer.js";

export interface RowWriters<Row> {
  /** Appends the row and its line end. */
  jsonLine(out: ByteWriter, row: Row): void;
}
