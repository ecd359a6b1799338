// A format turns bytes into batches of typed columns, and rows into bytes. It does no I/O.
import type {
  ReaderOptions,
  RowMaker,
  RowReader,
  SourceReaders,
} from "../engine/batch/row-reader.js";
import type { RowValues } from "../engine/batch/row-values.js";
import type { RowWriters } from "../engine/batch/row-writer.js";
import type { Schema, ValueSchema } from "../engine/batch/schema.js";
import type { ByteWriter } from "../engine/text/byte-writer.js";
import type { BatchDecoder, Unpacked } from "./decoding/batch-decoder.js";
import type { ScanValue } from "./decoding/value-scanner.js";

/** It may be only read, or only written. */
export interface Format {
  /** For `--format` and `--output-format`. Checkpoints record the first. */
  readonly names: readonly string[];
  /** The file endings that select it, in lower case and without the dot. */
  readonly endings: readonly string[];
  /** If so, the bytes of a file reach the decoder with no change of encoding or line ends. */
  readonly isBinary?: boolean;
  /** Selects it for text with no known ending, by the start of that text after any blanks. */
  readonly signature?: RegExp;
  /** A stricter pattern, which is enough to say that a file has the wrong ending. */
  readonly typicalStart?: RegExp;
  /** False if a file in this format cannot be continued after a checkpoint. */
  readonly isAppendable?: boolean;
  /** True if a row's bytes are UTF-8 and depend on no other row, so that any thread can write it. */
  readonly encodesRowsApart?: boolean;
  /** `scan` is the job's generated code for values in text. It is absent with `--no-optimize`. */
  createDecoder?(schema: Schema, options: ReaderOptions, scan?: ScanValue): BatchDecoder;
  /** What this writes to `out` at once is the header, which a resumed run leaves out. */
  createEncoder?(out: ByteWriter, rows: RowType): Encoder;
}

export type ReadableFormat = Format & Required<Pick<Format, "createDecoder">>;
export type WritableFormat = Format & Required<Pick<Format, "createEncoder">>;

/** Describes the rows of one output. */
export interface RowType {
  /** Undefined for a module of an earlier release. */
  readonly schema: ValueSchema | undefined;
  /** Generated code that writes a row as JSON, or as flat cells. */
  readonly writers: RowWriters<unknown>;
}

export interface Encoder {
  write(row: unknown): void;
  /** Writes any rows that it has held back. */
  flush?(isLast: boolean): void;
}

/** A reader whose batches can be decoded on one thread and used on another. */
export interface FormatReader<Row> extends RowReader<Row> {
  readonly decoder?: BatchDecoder;
  /** Takes a batch that another `decoder` has packed. */
  adopt?(bytes: Uint8Array, packed: Uint8Array, at: number): Unpacked;
}

export interface FormatReaders<Row> extends SourceReaders<Row> {
  /** `format` is the one that `options` names. It can be left out for JSON and CSV. */
  open(options: ReaderOptions, format?: ReadableFormat): FormatReader<Row>;
  openCells?(decimal: ReaderOptions["decimal"]): CellReader<Row>;
}

/** Builds rows from cells that its owner has filled, and decodes nothing. */
export interface CellReader<Row> extends RowMaker<Row> {
  readonly schema: Schema;
  readonly values: RowValues;
}
