import type { OutputDefinition, Receiver } from "../core/index.js";
import { ByteWriter } from "../output/byte-writer.js";
import type { RowWriters } from "../output/row-writer.js";
import type { ByteSink } from "./byte-sink.js";
import { OutputsClosed } from "./failures.js";
import type { OutputFormat } from "./output-format.js";

export const FLUSH_BYTES = 64 * 1024;

/** One output's rows on their way to its sink. */
class Outlet {
  private readonly writer = new ByteWriter();
  /** Where the last whole row ends: a writer that fails leaves half a row behind. */
  private wholeLength = 0;
  isOpen: boolean;

  constructor(
    private readonly writers: RowWriters<unknown>,
    readonly sink: ByteSink | undefined,
    private readonly onReaderLeft: () => void,
  ) {
    this.isOpen = sink !== undefined;
  }

  readonly receive = (row: unknown): void => {
    if (!this.isOpen) return;
    this.writers.jsonLine(this.writer, row);
    this.wholeLength = this.writer.length;
    // One watermark can fire any number of windows, so this cannot wait for the batch's end.
    if (this.wholeLength >= FLUSH_BYTES) this.flush();
  };

  flush(): void {
    if (!this.sink || this.wholeLength === 0) return;
    const bytes = this.writer.take().subarray(0, this.wholeLength);
    this.wholeLength = 0;
    this.isOpen = this.sink.write(bytes);
    this.writer.reset();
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
      ({ writers }, index) => new Outlet(writers, sinks[index], stopIfUnread),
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
      for (const step of [(): void => outlet.flush(), (): void => outlet.sink?.close()]) {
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
