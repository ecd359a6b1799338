// A sink takes one output's rows. `prepare` and `commit` are a two-phase commit around a checkpoint.
import { ByteWriter } from "../engine/text/byte-writer.js";
import type { Encoder, RowType, WritableFormat } from "../formats/format.js";

export interface Sink {
  /** The row is the sink's to keep, and has the output's `RowType`. Times are epoch milliseconds. */
  write(row: unknown): void;
  /** Passes on what it has buffered. Called before `prepare`, and often while the input is live. */
  flush?(isLast: boolean): void;
  /**
   * Back-pressure: no row is read until this settles. Undefined if it can take more. It is asked
   * between batches, so it can also report a failure in the background by rejecting.
   */
  whenReady?(): Promise<void> | undefined;
  /** True if it holds so much for `prepare` that the next checkpoint should come now. */
  readonly wantsCheckpoint?: boolean;
  /**
   * Gives plain data for the checkpoint, from which a later run could complete the commit. Nothing
   * is written between this and `commit`. Without `--checkpoint`, both come once, at the end.
   */
  prepare?(): unknown;
  /** The checkpoint is durable, so the prepared rows may become visible. */
  commit?(): void | Promise<void>;
  /** A sink that has `commit` drops the rows that were not committed. */
  close(): void | Promise<void>;
}

export const FLUSH_BYTES = 64 * 1024;

/** The base of a sink that sends bytes. It encodes rows in a format, and buffers them. */
export abstract class EncodingSink implements Sink {
  protected readonly buffer = new ByteWriter();
  /** Where the last whole row ends: an encoder that throws leaves half a row behind. */
  protected wholeLength: number;
  private readonly encoder: Encoder;

  constructor(
    readonly format: WritableFormat,
    rows: RowType,
  ) {
    this.encoder = format.createEncoder(this.buffer, rows);
    this.wholeLength = this.buffer.length;
  }

  write(row: unknown): void {
    this.encoder.write(row);
    this.#endRow();
  }

  /** Takes a row that another encoder of its format has written, if that `encodesRowsApart`. */
  writeEncoded(bytes: DataView, start: number, length: number): void {
    this.buffer.writeFrom(bytes, start, length);
    this.#endRow();
  }

  #endRow(): void {
    this.wholeLength = this.buffer.length;
    // One watermark can fire any number of windows, so this cannot wait for the batch's end.
    if (this.wholeLength >= FLUSH_BYTES) this.flush(false);
  }

  flush(isLast: boolean): void {
    const { buffer } = this;
    buffer.length = this.wholeLength;
    this.encoder.flush?.(isLast);
    const bytes = buffer.take();
    buffer.length = this.wholeLength = 0;
    if (bytes.length > 0) this.writeBytes(bytes);
  }

  abstract close(): void | Promise<void>;

  /** Takes whole rows. The bytes are overwritten once it returns. */
  protected abstract writeBytes(bytes: Uint8Array): void;
}
