import type { SourceDefinition, SourcePort } from "../core/index.js";
import type { ReaderOptions, RowReader } from "../input/row-reader.js";
import type { Call } from "./arguments.js";
import { DecodedBatches, type Batches, type Supply } from "./batches.js";
import { FileSource } from "./byte-source.js";
import { InputBuffer } from "./input-buffer.js";
import { formatOfName } from "./input-format.js";
import type { Input } from "./inputs.js";
import { ThreadedBatches, type Threads } from "./threads/threaded-batches.js";

/** The row that the job was handling when it failed. */
export interface RowInHand {
  readonly place: string;
  readonly fields: string;
}

/** One source's place in its inputs, which it reads one after another. */
export class Cursor {
  supply: Supply = "waiting";
  /** When the scheduler began to listen for the next row, or Infinity. */
  silentSince = Infinity;
  /** Set once a row has made the job throw. */
  failedRow: RowInHand | undefined;
  private readonly buffer = new InputBuffer();
  private nextInput = 0;
  private batches: Batches | undefined;
  private reader!: RowReader<unknown>;
  private index = 0;
  private count = 0;

  constructor(
    readonly source: SourceDefinition<unknown>,
    private readonly port: SourcePort<unknown>,
    private readonly inputs: readonly Input[],
    private readonly call: Call,
    private readonly onReadable: () => void,
    private readonly threads: Threads | undefined,
  ) {}

  get hasRow(): boolean {
    return this.index < this.count;
  }

  get live(): boolean {
    return this.batches?.live ?? false;
  }

  get retryAt(): number {
    return this.batches?.retryAt ?? Infinity;
  }

  /** Once the batch is used up, gets another if it can, and updates `supply`. */
  refill(now: number): void {
    while (!this.hasRow && this.supply !== "ended") {
      this.batches ??= this.openNextInput();
      const supply = this.batches?.next(now);
      if (supply === "ended") {
        this.close();
        continue;
      }
      this.supply = supply ?? "ended";
      if (supply !== "rows" || !this.batches?.reader) return;
      this.reader = this.batches.reader;
      this.silentSince = Infinity;
      this.index = 0;
      this.count = this.reader.count;
    }
  }

  /** The next row's event time. Rows without one come before all others. */
  nextTime(): number {
    return this.port.timeOf ? this.port.timeOf(this.reader.row(this.index)) : -Infinity;
  }

  pushRow(): void {
    this.pushUpTo(this.index + 1);
  }

  pushBatch(): void {
    this.pushUpTo(this.count);
  }

  close(): void {
    this.batches?.close();
    this.batches = undefined;
  }

  private pushUpTo(end: number): void {
    const { port, reader } = this;
    let index = this.index;
    try {
      for (; index < end; index++) port.pushRead(reader.row(index));
    } catch (error) {
      const place = `${this.batches?.name}:${reader.lineOf(index)}`;
      this.failedRow = { place, fields: reader.describe(index) };
      throw error;
    }
    this.index = end;
  }

  private openNextInput(): Batches | undefined {
    const input = this.inputs.at(this.nextInput++);
    if (!input) return undefined;
    const bytes = input.open();
    bytes.onReadable(this.onReadable);
    const format = this.call.format ?? formatOfName(input.name);
    const openReader = (options: ReaderOptions): RowReader<unknown> => {
      const reader = this.source.readers.open(options);
      this.port.attach(reader);
      return reader;
    };
    const { buffer, call, threads } = this;
    const own = new DecodedBatches(input.name, bytes, buffer, format, call.header, openReader);
    const isShared = threads && bytes instanceof FileSource && bytes.size >= threads.smallestFile;
    return isShared ? new ThreadedBatches(own, bytes, this.source, threads) : own;
  }
}
