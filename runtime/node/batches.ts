import type { BadRow, ReaderOptions, RowReader } from "../input/row-reader.js";
import type { ByteSource } from "./byte-source.js";
import type { OwnWatermark } from "./connectors.js";
import { MEBIBYTE, type InputBuffer } from "./input-buffer.js";
import {
  byteOrderMarkLength,
  formatOfContent,
  formatOfName,
  wrongEndingHint,
} from "./input-format.js";
import type { Reading } from "./open-batches.js";
import type { TextSource } from "./text/text-source.js";

export type Supply = "rows" | "waiting" | "ended";

/** One open input, as batches of rows. */
export interface Batches {
  readonly name: string;
  /** An input that is not live may still be `waiting`, briefly, while it is inflated. */
  readonly live: boolean;
  /** Holds the batch, once `next` has returned `rows`. */
  readonly reader: RowReader<unknown> | undefined;
  /** How many of the input's own bytes have been read, for showing progress. */
  readonly bytesRead: number;
  /** Where the batch and its bad row end, in bytes of the input as uncompressed UTF-8. */
  readonly position?: number;
  /** How many rows at the batch's start an earlier run has handled. */
  readonly skipped?: number;
  /** True while it is `waiting` for rows that are known to exist. It is then not idle. */
  readonly isBehind?: boolean;
  readonly watermark?: OwnWatermark;
  /** The input that a row of the batch came from, if they differ. */
  nameOf?(index: number): string;
  /**
   * Plain data from which a later run goes on after the batch's first `used` rows; `used` is 0 if
   * `next` gave no rows. A bad row lies before that place once it has been reported.
   */
  placeAfter?(used: number): unknown;
  /** Drops the batch, and makes the next one if it can. */
  next(now?: number): Supply;
  close(): void;
}

/** Decodes on the job's own thread. */
export class DecodedBatches implements Batches {
  readonly live: boolean;
  reader: RowReader<unknown> | undefined;
  /** What the reader was opened with. */
  options: ReaderOptions | undefined;
  private readonly buffer: InputBuffer;
  /** True if the reader has made all that it can of the buffer. */
  private needsBytes = true;
  private unreported: BadRow | undefined;
  /** Explains a bad first row. */
  private hint: string | undefined;

  constructor(
    readonly name: string,
    private readonly raw: ByteSource,
    readonly text: TextSource,
    private readonly reading: Reading,
  ) {
    this.live = text.live;
    this.buffer = reading.buffer;
    this.buffer.clear();
  }

  get bytesRead(): number {
    return this.raw.position ?? 0;
  }

  get position(): number {
    return this.text.position - this.buffer.length;
  }

  /** True if every byte that was read has been decoded, and no bad row waits to be reported. */
  get isDrained(): boolean {
    return this.buffer.length === 0 && this.unreported === undefined;
  }

  next(): Supply {
    const { buffer } = this;
    for (;;) {
      this.reportBadRow();
      if (this.needsBytes && !buffer.fill(this.text)) return "waiting";
      const reader = (this.reader ??= this.chooseReader());
      this.needsBytes = !reader || !this.decode(reader);
      if (reader && reader.count > 0) {
        this.hint = undefined;
        return "rows";
      }
      if (this.needsBytes && buffer.atEndOfInput) return "ended";
    }
  }

  close(): void {
    this.text.close();
  }

  /** Says whether the reader got any further. */
  private decode(reader: RowReader<unknown>): boolean {
    const { buffer } = this;
    const { bytes, start, end, atEndOfInput } = buffer;
    buffer.start = reader.decode(bytes, start, end, atEndOfInput);
    this.unreported = reader.badRow;
    return buffer.start > start || reader.count > 0 || reader.badRow !== undefined;
  }

  /** Undefined until the input has shown enough of itself. */
  private chooseReader(): RowReader<unknown> | undefined {
    const { buffer, reading } = this;
    const mark = byteOrderMarkLength(buffer.unread) ?? (buffer.atEndOfInput ? 0 : undefined);
    if (mark === undefined) return undefined;
    const head = buffer.unread.subarray(mark);
    const format =
      reading.format ??
      formatOfName(this.name) ??
      formatOfContent(head) ??
      // Blanks cannot be kept for ever, and JSON allows any number of them.
      (head.length > MEBIBYTE ? "json" : undefined);
    if (!format) return undefined;
    if (!reading.format) this.hint = wrongEndingHint(format, head);
    buffer.start += mark;
    this.options = { format, header: reading.header };
    return reading.openReader(this.options);
  }

  private reportBadRow(): void {
    const { unreported: row, hint } = this;
    if (!row) return;
    this.unreported = this.hint = undefined;
    this.reading.onBadRow(this.name, hint ? { ...row, cause: `${row.cause}; ${hint}` } : row);
  }
}
