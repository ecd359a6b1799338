import type { OutputDefinition, Receiver } from "../core/index.js";
import { ByteWriter } from "../output/byte-writer.js";
import type { RowWriters } from "../output/row-writer.js";
import type { ByteSink } from "./byte-sink.js";
import { OutputsClosed } from "./failures.js";
import type { OutputFormat } from "./output-format.js";
import { rowFormat, type RowFormat } from "./row-formats.js";

export const FLUSH_BYTES = 64 * 1024;

/** One output's rows on their way to its sink. */
class Outlet {
  private readonly writer = new ByteWriter();
  /** Where the last whole row ends: a writer that fails leaves half a row behind. */
  private wholeLength: number;
  private readonly format: RowFormat;
  isOpen: boolean;

  constructor(
    writers: RowWriters<unknown>,
    format: OutputFormat,
    readonly sink: ByteSink | undefined,
    private readonly onReaderLeft: () => void,
  ) {
    this.isOpen = sink !== undefined;
    this.format = rowFormat(format, writers, this.writer);
    this.wholeLength = this.writer.length;
  }

  readonly receive = (row: unknown): void => {
    if (!this.isOpen) return;
    this.format.write(row);
    this.wholeLength = this.writer.length;
    // One watermark can fire any number of windows, so this cannot wait for the batch's end.
    if (this.wholeLength >= FLUSH_BYTES) this.flush();
  };

  flush(isLast = false): void {
    if (!this.sink || !this.isOpen) return;
    this.writer.length = this.wholeLength;
    this.format.release?.(isLast);
    if (this.writer.length === 0) return;
    const bytes = this.writer.take();
    this.writer.reset();
    this.wholeLength = 0;
    this.isOpen = this.sink.write(bytes);
    if (!this.isOpen) this.onReaderLeft();
  }
}

/** All of a job's outputs. The run goes on for as long as one of them is being read. */
export class Outputs {
  readonly receivers: readonly Receiver<unknown>[];
  private readonly outlets: readonly Outlet[];

  constructor(
    definitions: readonly OutputDefinition<never>[],
    sinks: readonly (ByteSink | undefined)[],
    /** One for each output, from `outputFormatOf`. */
    readonly formats: readonly OutputFormat[] = [],
  ) {
    const stopIfUnread = (): void => {
      if (!this.outlets.some((outlet) => outlet.isOpen)) throw new OutputsClosed();
    };
    this.outlets = definitions.map(
      ({ writers }, index) =>
        new Outlet(writers, formats[index] ?? "jsonl", sinks[index], stopIfUnread),
    );
    this.receivers = this.outlets.map((outlet) => outlet.receive);
  }

  flush(): void {
    for (const outlet of this.outlets) outlet.flush();
  }

  /** Writes what is left and returns the failures, so that one output cannot harm another. */
  close(): unknown[] {
    const failures: unknown[] = [];
    for (const outlet of this.outlets) {
      for (const step of [(): void => outlet.flush(true), (): void => outlet.sink?.close()]) {
        try {
          step();
        } catch (error) {
          failures.push(error);
        }
      }
    }
    return failures;
  }
}
