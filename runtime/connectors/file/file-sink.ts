import type { RowType, WritableFormat } from "../../formats/format.js";
import { EncodingSink } from "../sink.js";
import type { Fingerprint } from "../source.js";
import type { ByteSink } from "./byte-sink.js";
import { PipeBuffer } from "./pipe-buffer.js";

/** What a checkpoint holds of an output that goes to a file or a pipe. */
export interface SavedFile {
  /** Whole rows that a blocked pipe had not taken: their text, or base64 in a binary format. */
  readonly unsent?: string;
  readonly file?: Fingerprint;
  /** The names in the header, if the format has one. */
  readonly columns?: readonly string[];
}

/** Writes a file or a pipe. It needs no `commit`: a resumed run cuts the file to its saved length. */
export class FileSink extends EncodingSink {
  /** Called when a write finds that the reader of a pipe has left. */
  onReaderLeft = (): void => {};
  private isOpen = true;
  private readonly pipe: PipeBuffer | undefined;
  private readonly columns: readonly string[] | undefined;
  private readonly unsentEncoding: BufferEncoding;

  constructor(
    private readonly file: ByteSink,
    format: WritableFormat,
    rows: RowType,
    saved?: SavedFile,
  ) {
    super(format, rows);
    const { buffer } = this;
    if (file.offer && !file.isTerminal) this.pipe = new PipeBuffer(file.offer.bind(file));
    this.columns = buffer.length > 0 ? rows.writers.columns : undefined;
    this.unsentEncoding = format.isBinary ? "base64" : "utf8";
    if (!saved) return;
    // An earlier run wrote the header, so what that run could not send takes its place.
    const unsent = Buffer.from(saved.unsent ?? "", this.unsentEncoding);
    buffer.reset();
    buffer.reserve(unsent.length);
    buffer.bytes.set(unsent);
    buffer.length = this.wholeLength = unsent.length;
  }

  /** If so, rows have been dropped. */
  get hasReaderLeft(): boolean {
    return !this.isOpen || !!this.pipe?.hasReaderLeft;
  }

  get isBacklogged(): boolean {
    return this.pipe?.isBacklogged ?? false;
  }

  get unsent(): string | undefined {
    return this.pipe?.unsent(this.unsentEncoding) || undefined;
  }

  whenReady(): Promise<void> | undefined {
    return this.pipe?.isEmpty === false ? this.pipe.drain() : undefined;
  }

  prepare(): SavedFile {
    return { unsent: this.unsent, file: this.file.sync?.(), columns: this.columns };
  }

  close(): void {
    this.pipe?.drop();
    this.file.close();
  }

  protected writeBytes(bytes: Uint8Array): void {
    if (!this.isOpen) return;
    this.isOpen = (this.pipe ?? this.file).write(bytes);
    if (!this.isOpen) this.onReaderLeft();
  }
}
