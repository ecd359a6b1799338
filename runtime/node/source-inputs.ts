import type { AbsentField, RowReader } from "../input/row-reader.js";
import type { Batches, Supply } from "./batches.js";
import type { Input } from "./inputs.js";
import { openBatches, type Reading } from "./open-batches.js";

/** One source's inputs as one, in the order given. */
export class SourceInputs {
  /** The nullable fields that no input with rows has named. Undefined until one has ended. */
  absentFields: AbsentField[] | undefined;
  /** Zero unless every input is a file. */
  readonly size: number;
  private opened = 0;
  private current: Batches | undefined;
  private earlierBytes = 0;

  constructor(
    private readonly inputs: readonly Input[],
    private readonly reading: Reading,
  ) {
    const sizes = inputs.map(({ size }) => size ?? NaN);
    this.size = sizes.reduce((sum, size) => sum + size, 0) || 0;
  }

  get bytesRead(): number {
    return this.earlierBytes + (this.current?.bytesRead ?? 0);
  }

  /** Undefined after the last. */
  readonly openNext = (): Batches | undefined => {
    const input = this.inputs.at(this.opened++);
    this.earlierBytes = this.bytesRead;
    this.current = input && openBatches(input, this.reading);
    return this.current && new WatchedBatches(this.current, (reader) => this.noteAbsent(reader));
  };

  private noteAbsent(reader: RowReader<unknown>): void {
    const absent = reader.absentFields?.() ?? [];
    this.absentFields = (this.absentFields ?? absent).filter(({ field }) =>
      absent.some((other) => other.field === field),
    );
  }
}

/** Calls back when an input that had rows has ended. */
class WatchedBatches implements Batches {
  readonly name: string;
  readonly live: boolean;
  private hadRows = false;

  constructor(
    private readonly inner: Batches,
    private readonly onEnd: (reader: RowReader<unknown>) => void,
  ) {
    this.name = inner.name;
    this.live = inner.live;
  }

  get reader(): RowReader<unknown> | undefined {
    return this.inner.reader;
  }

  get bytesRead(): number {
    return this.inner.bytesRead;
  }

  next(now: number): Supply {
    const supply = this.inner.next(now);
    this.hadRows ||= supply === "rows";
    if (supply === "ended" && this.hadRows && this.reader) this.onEnd(this.reader);
    return supply;
  }

  close(): void {
    this.inner.close();
  }
}
