import type { BadRow, InputFormat, ReaderOptions, RowReader } from "../input/row-reader.js";
import type { ByteSource } from "./byte-source.js";
import { RunFailure } from "./failures.js";
import { MAX_ROW_BYTES, MEBIBYTE, type InputBuffer } from "./input-buffer.js";
import { byteOrderMarkLength, formatOfContent } from "./input-format.js";

export type Supply = "rows" | "waiting" | "ended";

/** One open input, as batches of rows. */
export interface Batches {
  readonly name: string;
  readonly live: boolean;
  /** Holds the batch, once `next` has returned `rows`. */
  readonly reader: RowReader<unknown> | undefined;
  /** When `next` has work to do even if no bytes arrive, or Infinity. */
  readonly retryAt: number;
  /** How many of the input's own bytes have been read, for showing progress. */
  readonly bytesRead: number;
  /** Drops the batch, and makes the next one if it can. */
  next(now: number): Supply;
  close(): void;
}

/** Well below the speed of any reader, so that second tries take a small share of the time. */
const RETRIED_BYTES_PER_MILLISECOND = 50_000;

/** Decodes on the job's own thread. */
export class DecodedBatches implements Batches {
  readonly live: boolean;
  reader: RowReader<unknown> | undefined;
  /** What the reader was opened with. */
  options: ReaderOptions | undefined;
  retryAt = Infinity;
  /** The length of the unfinished row that the reader last gave up on. */
  private triedLength = 0;
  private lastLine = 0;
  private reported: BadRow | undefined;

  constructor(
    readonly name: string,
    private readonly source: ByteSource,
    private readonly buffer: InputBuffer,
    private readonly format: InputFormat | undefined,
    private readonly header: boolean,
    private readonly openReader: (options: ReaderOptions) => RowReader<unknown>,
    private readonly onBadRow?: (inputName: string, badRow: BadRow) => void,
  ) {
    this.live = source.live;
    buffer.clear();
  }

  get bytesRead(): number {
    return this.source.position ?? 0;
  }

  /** True if every byte that was read has been decoded, and no bad row waits to be reported. */
  get isDrained(): boolean {
    return this.buffer.length === 0 && this.reader?.badRow === undefined;
  }

  next(now: number): Supply {
    const { buffer } = this;
    for (;;) {
      this.stopAtBadRow();
      if (this.isWorthDecoding(now)) {
        const before = buffer.start;
        const reader = this.decode();
        if (reader && reader.count > 0) return "rows";
        if (reader?.badRow || buffer.start > before) continue;
        if (buffer.atEndOfInput) return "ended";
        if (buffer.length >= MAX_ROW_BYTES) throw this.rowTooLong();
        this.triedLength = buffer.length;
      }
      if (!buffer.fill(this.source)) return "waiting";
    }
  }

  close(): void {
    this.source.close();
  }

  /**
   * Each try starts a row afresh, so trying after every small read of a huge row would take
   * quadratic time. Such a row waits until it has doubled, or for a time that grows with it.
   */
  private isWorthDecoding(now: number): boolean {
    const { length, atEndOfInput } = this.buffer;
    if (atEndOfInput) return true;
    if (length === this.triedLength) return false;
    if (this.triedLength < MEBIBYTE / 4) return true;
    if (length >= Math.min(2 * this.triedLength, MAX_ROW_BYTES)) return true;
    this.retryAt = Math.min(this.retryAt, now + Math.ceil(length / RETRIED_BYTES_PER_MILLISECOND));
    return now >= this.retryAt;
  }

  private decode(): RowReader<unknown> | undefined {
    const { buffer } = this;
    this.triedLength = 0;
    this.retryAt = Infinity;
    const reader = (this.reader ??= this.chooseReader());
    if (!reader) return undefined;
    buffer.start = reader.decode(buffer.bytes, buffer.start, buffer.end, buffer.atEndOfInput);
    if (reader.count > 0) this.lastLine = reader.lineOf(reader.count - 1);
    return reader;
  }

  /** Undefined until the input has shown enough of itself. */
  private chooseReader(): RowReader<unknown> | undefined {
    const { buffer } = this;
    const mark = byteOrderMarkLength(buffer.unread) ?? (buffer.atEndOfInput ? 0 : undefined);
    if (mark === undefined) return undefined;
    const format = this.format ?? formatOfContent(buffer.unread.subarray(mark));
    if (!format) return undefined;
    buffer.start += mark;
    this.options = { format, header: this.header };
    return this.openReader(this.options);
  }

  private stopAtBadRow(): void {
    const badRow = this.reader?.badRow;
    if (!badRow || badRow === this.reported) return;
    this.reported = badRow;
    if (this.onBadRow) return this.onBadRow(this.name, badRow);
    const { line, field, cause, raw } = badRow;
    const reason = field === undefined ? cause : `field ${field}: ${cause}`;
    throw new RunFailure(`${this.name}:${line}`, "bad-row", reason, raw);
  }

  private rowTooLong(): RunFailure {
    const row = this.lastLine === 0 ? "the first row" : `the row after line ${this.lastLine}`;
    return new RunFailure(
      this.name,
      "row-too-long",
      `${row} does not end within ${MAX_ROW_BYTES / MEBIBYTE} MiB; is a quote or bracket left open?`,
      new TextDecoder().decode(this.buffer.unread.subarray(0, 1024)),
    );
  }
}
