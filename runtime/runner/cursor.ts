import type { AheadGuard } from "../engine/job/ahead-guard.js";
import type { ReadableSource, SourcePort } from "../engine/job/index.js";
import { Pause } from "../engine/job/pause.js";
import { copyResult } from "../engine/job/row-copies.js";
import type { FormatReader } from "../formats/format.js";
import type { Batches, BatchStatus, PartitionWatermarks } from "../connectors/source.js";
import type { RowValues } from "../engine/batch/row-values.js";
import type { KeyGroups } from "./groups/key-groups.js";
import type { Router } from "./groups/router.js";
import type { InputSequence } from "./source-inputs.js";

export interface RowPlace {
  readonly file: string;
  readonly line: number;
}

/** A row's place and values, for a message. */
export interface DescribedRow extends RowPlace {
  readonly fields: string;
}

/** A turn may have to end within a batch, since each row can fire thousands of windows. */
export const ROWS_BETWEEN_CLOCK_READINGS = 256;

/** Pushes one source's rows into the job, a batch at a time, and knows where each came from. */
export class Cursor {
  status: BatchStatus = "waiting";
  isPushing = false;
  /** True once the end has been passed to the job, which comes after `status` shows it. */
  hasEnded = false;
  /** The event time of the first row. */
  firstTime: number | undefined;
  private failedAt: DescribedRow | undefined;
  private batches: Batches | undefined;
  private reader!: FormatReader<unknown>;
  private routedValues: RowValues | undefined;
  private index = 0;
  private count = 0;
  /** How many rows had gone into the job before this batch. */
  private earlierRows: number;
  private earlierWatermarkRow: RowPlace | undefined;

  constructor(
    readonly source: ReadableSource<unknown>,
    readonly port: SourcePort<unknown>,
    readonly guard: AheadGuard | undefined,
    private readonly inputs: InputSequence,
    /** True if all its inputs are regular files. */
    readonly readsOnlyFiles: boolean,
    private readonly groups?: KeyGroups,
    /** Its index among the job's sources. */
    private readonly number = 0,
  ) {
    this.earlierRows = port.state.rows;
  }

  /** How many of the batch's rows have gone into the job. */
  get used(): number {
    return this.status === "rows" ? this.index : 0;
  }

  /** True if it is live, and has nothing more to read for now. */
  get isQuiet(): boolean {
    return this.live && this.status === "waiting" && !this.batches?.isBehind;
  }

  get partitionWatermarks(): PartitionWatermarks | undefined {
    return this.batches?.watermark;
  }

  get hasRow(): boolean {
    return this.index < this.count;
  }

  get live(): boolean {
    return this.batches?.live ?? false;
  }

  /** Set once a row has made the job throw. */
  get failedRow(): DescribedRow | undefined {
    return this.guard?.releasing?.origin ?? this.failedAt;
  }

  /** The row that last raised the watermark. Unknown with `maxAhead`, which reorders rows. */
  get watermarkRow(): RowPlace | undefined {
    if (this.guard) return undefined;
    const index = this.port.state.rowsAtRise - this.earlierRows - 1;
    return index >= 0 && index < this.count ? this.placeOf(index) : this.earlierWatermarkRow;
  }

  /** Once the batch is used up, gets another if it can, and updates `status`. */
  refill(now: number): void {
    const { state } = this.port;
    while (!this.hasRow && this.status !== "ended") {
      this.earlierWatermarkRow = this.watermarkRow;
      this.earlierRows = state.rows;
      this.batches ??= this.inputs.openNext();
      if (this.partitionWatermarks) state.revise = this.revise;
      const status = this.batches?.next(now);
      if (status) this.inputs.afterNext?.(status);
      if (status === "ended") {
        this.close();
        continue;
      }
      this.status = status ?? "ended";
      if (status !== "rows" || !this.batches?.reader) return;
      this.reader = this.batches.reader;
      state.quietSince = Infinity;
      this.index = this.batches.skipped ?? 0;
      this.earlierRows -= this.index;
      this.count = this.reader.count;
      this.firstTime ??= this.timeAt(this.index);
    }
  }

  /** The next row's event time. Rows without one come first, and so does one that will be held. */
  nextTime(): number {
    const time = this.timeAt(this.index);
    return this.guard?.isLeap(time) ? -Infinity : time;
  }

  pushRow(): void {
    const router = this.groups?.router;
    if (router) this.route(router, this.index + 1);
    else this.push(this.index + 1);
  }

  /** Leaves the rest for later if the turn is over. */
  pushBatch(isTurnOver: () => boolean): void {
    const router = this.groups?.router;
    if (router) return this.route(router, this.count);
    const { placer } = this.port;
    if (placer && !this.guard && !this.partitionWatermarks) return this.pushPlaced(placer);
    do this.push(Math.min(this.count, this.index + ROWS_BETWEEN_CLOCK_READINGS));
    while (this.hasRow && !isTurnOver());
  }

  end(): void {
    this.status = "ended";
    this.hasEnded = true;
  }

  close(): void {
    this.batches?.close();
    this.batches = undefined;
  }

  private route(router: Router, end: number): void {
    const values = this.reader.values as RowValues;
    // The groups have key tables of their own.
    if (this.routedValues !== values) (this.routedValues = values).detachKeys();
    while (this.index < end) {
      const stop = this.batches?.nameOf ? this.index + 1 : end;
      this.isPushing = true;
      this.index = router.route(
        this.number,
        this.fileOf(this.index),
        values.cells,
        this.index,
        stop,
      );
      this.isPushing = false;
      if (this.index < stop) this.groups?.flush();
    }
    if (!this.hasRow) router.endBatch(this.number);
  }

  private push(end: number): void {
    if (!this.partitionWatermarks) return this.pushUpTo(end);
    while (this.index < end) this.pushUpTo(this.index + 1);
  }

  /**
   * Turns the watermark that a row proposes into the source's. A row that `maxAhead` held keeps its
   * own partition.
   */
  private readonly revise = (proposed: number): number => {
    const own = this.partitionWatermarks;
    const held = this.guard?.releasing?.origin;
    if (own && held) return own.afterHeldRow(held.file, proposed);
    return own && this.isPushing ? own.afterRow(this.index, proposed) : proposed;
  };

  private pushPlaced(placer: NonNullable<SourcePort<unknown>["placer"]>): void {
    const { count } = this;
    while (this.index < count) {
      try {
        this.index = placer.push(this.reader, this.index, count);
      } catch (error) {
        this.failedAt = this.describe(this.port.state.rows - this.earlierRows - 1);
        throw error;
      }
      if (this.index < count) this.pushUpTo(Math.min(count, this.index + placer.backoff));
    }
  }

  private pushUpTo(end: number): void {
    const { port, reader, guard } = this;
    let index = this.index;
    this.isPushing = true;
    try {
      if (guard) for (; index < end; index++) this.pushGuarded(guard, index);
      else for (; index < end; index++) port.pushRead(reader.row(index));
    } catch (error) {
      if (error instanceof Pause) {
        // The row has been pushed, unless the pause came from releasing the row held before it.
        this.index = guard?.releasing ? index : index + 1;
        this.isPushing = false;
      } else this.failedAt = this.describe(index);
      throw error;
    }
    this.isPushing = false;
    this.index = end;
  }

  private pushGuarded(guard: AheadGuard, index: number): void {
    const { port, reader } = this;
    const row = reader.row(index);
    const time = port.timeOf?.(row) ?? -Infinity;
    const wasHolding = guard.held !== undefined;
    const isAdmitted = guard.admits(time);
    // Releasing the held row changed the selected keys, so this row must be built again.
    if (isAdmitted) port.pushRead(wasHolding ? reader.row(index) : row);
    else guard.held = { row: copyResult(row), time, origin: this.describe(index) };
  }

  private timeAt(index: number): number {
    const { timeColumn } = this.port;
    const cells = this.reader.decoder?.cells;
    if (cells && timeColumn) return cells.numbers[index * cells.width + timeColumn];
    try {
      return this.port.timeOf?.(this.reader.row(index)) ?? -Infinity;
    } catch (error) {
      this.failedAt = this.describe(index);
      throw error;
    }
  }

  private describe(index: number): DescribedRow {
    return { ...this.placeOf(index), fields: this.reader.describe(index) };
  }

  private placeOf(index: number): RowPlace {
    return { file: this.fileOf(index), line: this.reader.lineOf(index) };
  }

  private fileOf(index: number): string {
    return this.batches?.nameOf?.(index) ?? this.batches?.name ?? "";
  }
}
