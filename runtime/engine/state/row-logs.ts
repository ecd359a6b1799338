import { sink } from "../keys/prefetch.js";
import { grownIntegers } from "./columns.js";
import { WindowState } from "./window-state.js";
import type { AlignedWindow } from "../windows/aligned-window.js";
import { RowBuffer } from "./row-buffers.js";
import { RowLog } from "./row-log.js";
import { indexInPage, PAGE_ROWS, type RowPage, type RowShape } from "./row-pages.js";
import type { SavedContents, SavedKey } from "./saved-state.js";

const NO_LOG = new RowLog({ numbers: 0, values: 0 });
const MAX_PREFETCHED_ROWS = 4096;

/**
 * The state of windows that keep their rows and fire once. A row is only appended to its window's
 * log, which is sorted by slot when the window fires. A generated class adds the code for its rows.
 */
export abstract class RowLogs<Row> extends WindowState<Row> {
  /** By slot. */
  private readonly logs: RowLog[] = [];
  /** The log that was sorted last, and its rows' numbers, grouped by slot and then by side. */
  protected sorted = NO_LOG;
  protected order = new Int32Array(0);
  /**
   * For each slot, where its rows start in `order`, and then where each side's end. A row's tag is
   * the index here of its side's end.
   */
  protected bounds = new Int32Array(0);
  private readonly buffer = new RowBuffer<Row>({});
  readonly #shape: RowShape;
  readonly #boundsPerSlot: number;

  /** Only a join has two sides. */
  constructor(shape: RowShape, sides = 1) {
    super();
    this.#shape = shape;
    this.#boundsPerSlot = sides + 1;
  }

  /** A field that is one of the window's keys is not written, and is read from `key`. */
  protected abstract write(page: RowPage, index: number, row: Row): void;
  protected abstract read(page: RowPage, index: number, key: SavedKey): Row;
  protected isRight?(row: Row): boolean;

  /** As `read`, but only the fields that a firing uses need be right. */
  protected readUsed(page: RowPage, index: number, key: SavedKey): Row {
    return this.read(page, index, key);
  }

  /** A new slot's rows will go to this window's log. */
  attach(slot: number, window: AlignedWindow): void {
    this.logs[slot] = window.log ??= new RowLog(this.#shape);
  }

  add(slot: number, row: Row, _arrival?: number, time = 0): void {
    const log = this.logs[slot];
    const next = log.count++;
    if (next === log.capacity) log.grow();
    const page = log.pageOf(next);
    const index = indexInPage(next);
    page.tags[index] = slot * this.#boundsPerSlot + (this.isRight?.(row) ? 2 : 1);
    if (this.#shape.times) page.numbers[index * this.#shape.numbers] = time;
    this.write(page, index, row);
  }

  reset(slot: number): void {
    this.logs[slot] = NO_LOG;
  }

  /** A counting sort of the window's rows. Call it before any are read or saved, and `endReading` after. */
  sort({ entries, count, log = NO_LOG }: AlignedWindow): void {
    this.sorted = log;
    if (this.order.length < log.count || this.order.length > 64 * log.capacity)
      this.order = new Int32Array(log.capacity);
    const width = this.#boundsPerSlot;
    const last = width * this.logs.length;
    if (this.bounds.length <= last) this.bounds = grownIntegers(this.bounds, last, 0);
    const { order, bounds } = this;
    for (let at = 1; at < 2 * count; at += 2) {
      for (let side = 1; side < width; side++) bounds[width * entries[at] + side] = 0;
    }
    for (let first = 0; first < log.count; first += PAGE_ROWS) countRows(log, first, bounds);
    for (let at = 1, start = 0; at < 2 * count; at += 2) {
      const slot = width * entries[at];
      bounds[slot] = start;
      for (let side = 1; side < width; side++) {
        const rows = bounds[slot + side];
        bounds[slot + side] = start;
        start += rows;
      }
    }
    for (let first = 0; first < log.count; first += PAGE_ROWS) placeRows(log, first, bounds, order);
  }

  /** Prefetches the rows of the slots from `first` to `last`, in the order of firing. */
  prefetchRows(first: number, last: number): void {
    const { numbers, values, usesValues } = this.#shape;
    const start = this.startOf(first);
    const rows = this.order.subarray(
      start,
      Math.min(this.endOf(last), start + MAX_PREFETCHED_ROWS),
    );
    if (numbers > 0) touchNumbers(this.sorted, numbers, rows);
    if (values > 0 && usesValues !== false) touchValues(this.sorted, values, rows);
  }

  /** A slot's rows, or the part that `slice` would give. The buffer lasts until the next call. */
  unpack(slot: number, key: SavedKey, start = 0, end?: number): RowBuffer<Row> {
    const { buffer, sorted, order } = this;
    const first = this.startOf(slot);
    const length = this.endOf(slot) - first;
    const from = first + within(start, length);
    const to = first + within(end ?? length, length);
    const rows: Row[] = (buffer.rows = new Array<Row>(Math.max(0, to - from)));
    for (let at = from; at < to; at++) {
      rows[at - from] = this.readUsed(sorted.pageOf(order[at]), indexInPage(order[at]), key);
    }
    if (this.#shape.times) buffer.times = this.timesOf(order, from, to);
    return buffer;
  }

  /** For released modules, which write every field. */
  bufferOf(slot: number, start?: number, end?: number): RowBuffer<Row> {
    return this.unpack(slot, [], start, end);
  }

  override save(slot: number, key: SavedKey): SavedContents {
    // Rising numbers put a join's two sides back in arrival order.
    const order = this.order.slice(this.startOf(slot), this.endOf(slot)).sort();
    const rows = Array.from(order, (row) =>
      this.read(this.sorted.pageOf(row), indexInPage(row), key),
    );
    return [rows, this.#shape.times ? this.timesOf(order, 0, order.length) : [], []];
  }

  override load(slot: number, saved: SavedContents): void {
    const [rows, times] = saved as [Row[], number[]];
    rows.forEach((row, index) => this.add(slot, row, 0, times[index]));
  }

  /** Lets go of the sorted log, and of the rows that were built from it. */
  endReading(): void {
    this.sorted = NO_LOG;
    this.buffer.rows = [];
    if (this.#shape.times) this.buffer.times = [];
  }

  private startOf(slot: number): number {
    return this.bounds[slot * this.#boundsPerSlot];
  }

  private endOf(slot: number): number {
    return this.bounds[(slot + 1) * this.#boundsPerSlot - 1];
  }

  private timesOf(order: Int32Array, from: number, to: number): number[] {
    const times: number[] = [];
    for (let at = from; at < to; at++) {
      const { numbers } = this.sorted.pageOf(order[at]);
      times.push(numbers[indexInPage(order[at]) * this.#shape.numbers]);
    }
    return times;
  }
}

/** Resolves a bound as `Array.slice` does, where a negative one counts from the end. */
function within(bound: number, length: number): number {
  return bound < 0 ? Math.max(0, length + bound) : Math.min(bound, length);
}

function touchNumbers(log: RowLog, stride: number, rows: Int32Array): void {
  let sum = 0;
  for (let at = 0; at < rows.length; at++) {
    sum += log.pageOf(rows[at]).numbers[Math.imul(indexInPage(rows[at]), stride)];
  }
  sink[0] = sum;
}

function touchValues(log: RowLog, stride: number, rows: Int32Array): void {
  let sum = 0;
  for (let at = 0; at < rows.length; at++) {
    const value = log.pageOf(rows[at]).values[indexInPage(rows[at]) * stride];
    if (typeof value === "string") sum |= value.length;
  }
  sink[0] = sum;
}

// Each of these takes the page that starts at row `first`.

function countRows(log: RowLog, first: number, bounds: Int32Array): void {
  const { tags } = log.pageOf(first);
  const count = Math.min(PAGE_ROWS, log.count - first);
  for (let index = 0; index < count; index++) bounds[tags[index]]++;
}

function placeRows(log: RowLog, first: number, bounds: Int32Array, order: Int32Array): void {
  const { tags } = log.pageOf(first);
  const count = Math.min(PAGE_ROWS, log.count - first);
  for (let index = 0; index < count; index++) order[bounds[tags[index]]++] = first + index;
}
