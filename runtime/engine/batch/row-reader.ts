import type { FieldKeys } from "../keys/field-keys.js";
import type { RowValues } from "./row-values.js";
import type { FieldSchema } from "./schema.js";

/** The input formats that every runner has. */
export type InputFormat = "json" | "csv";

export interface ReaderOptions {
  /** The name of a format, such as `json` or `csv`. */
  readonly format: string;
  /** False if a CSV's columns are the source's fields, in order. */
  readonly header: boolean;
  /** The one ASCII character between a CSV's cells. By default, the one that fits the fields. */
  readonly delimiter?: string;
  /** How text writes 1.5. By default, a number that could be read both ways is a bad row. */
  readonly decimal?: DecimalMark;
  /** The column of the source's event time, for the wording of messages. */
  readonly timeColumn?: number;
  /** True if the rows have no single order, as in a topic, so that no row may affect how another is read. */
  readonly unordered?: boolean;
}

export type DecimalMark = "point" | "comma";

/** A nullable field that the input has not named so far. */
export interface AbsentField {
  /** The field's path. */
  readonly field: string;
  /** The most similar name that the input did have, if any is similar. */
  readonly nearest?: string;
}

export interface BadRow {
  /** Counts from 1. */
  readonly line: number;
  /** The field's path, if one field is to blame. */
  readonly field?: string;
  readonly cause: string;
  /** The whole row, unless it is too long or nothing tells where it ends. */
  readonly raw: string;
  /** True if nothing after it can be read, as with a CSV header that lacks a column. */
  readonly fatal: boolean;
}

/** Gives the rows of a batch. */
export interface RowMaker<Row> {
  /** Builds a row and selects its keys. Where the job keeps no rows, one object serves them all. */
  row(index: number): Row;
  /** The fields that the job reads, for a message. */
  describe(index: number): string;
  /** Interns the field at this path, one of the plan's key fields, in `keys`. */
  internInto(path: readonly string[], keys: FieldKeys): void;
}

/** Reads one input, a batch of rows at a time. */
export interface RowReader<Row> extends RowMaker<Row> {
  /**
   * Replaces the batch with whole rows from `bytes[start, end)`, and returns the offset of the
   * first byte not consumed. It stops early at a bad row or a full batch; when it returns `start`
   * it needs more bytes. The bytes must stay as they are until the batch has been used.
   */
  decode(bytes: Uint8Array, start: number, end: number, atEndOfInput: boolean): number;
  /** The number of rows in the batch. */
  readonly count: number;
  /** The bad row that follows the batch, if one ended it. It has been consumed. */
  readonly badRow: BadRow | undefined;
  /** The batch's columns and keys, for finding the slots of its rows ahead. */
  readonly values?: RowValues;
  /** The line where a row starts, from 1. */
  lineOf(index: number): number;
  /** Ask once the input has ended. Empty if it had neither a header nor rows. */
  absentFields?(): AbsentField[];
}

export interface SourceReaders<Row> {
  /** The source's top-level fields with their wdsl types, for help, messages and checking pushed rows. */
  readonly fields: readonly FieldSchema[];
  open(options: ReaderOptions): RowReader<Row>;
}
