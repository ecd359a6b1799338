import { grownIntegers } from "./columns.js";
import { RowBuffer } from "./row-buffers.js";
import { RowChains } from "./row-chains.js";
import { indexInPage, type RowPage, type RowShape } from "./row-pages.js";
import type { SavedContents, SavedKey } from "./saved-state.js";
import { WindowState } from "./window-state.js";

/** A window stays packed while a firing builds at most this many rows for each new one. */
const MAX_BUILT_PER_NEW_ROW = 16;

/**
 * The state of windows that keep their rows, and that merge, fire again or end one key at a time.
 * Rows wait as their values, and each firing builds them afresh. That would slow a window which
 * fires every few rows, so such a one keeps the objects. A generated class adds the code for its rows.
 */
export abstract class PackedRows<Row> extends WindowState<Row> {
  private readonly chains: RowChains;
  /** By slot: how many of its chain's rows a firing has built before. */
  private builtBefore = new Int32Array(0);
  /** By slot, for the windows that fire often: the rows that come before those of the chain. */
  private readonly objects = new Map<number, RowBuffer<Row>>();

  constructor(private readonly shape: RowShape) {
    super();
    this.chains = new RowChains(shape);
  }

  /** A field that is one of the window's keys is not written, and is read from `key`. */
  protected abstract write(page: RowPage, index: number, row: Row): void;
  protected abstract read(page: RowPage, index: number, key: SavedKey): Row;

  add(slot: number, row: Row, arrival: number, time: number): void {
    const { numbers, times, arrivals } = this.shape;
    const next = this.chains.append(slot);
    const page = this.chains.pageOf(next);
    const index = indexInPage(next);
    if (times) page.numbers[index * numbers] = time;
    if (arrivals) page.numbers[index * numbers + (times ? 1 : 0)] = arrival;
    this.write(page, index, row);
  }

  reset(slot: number): void {
    if (slot >= this.builtBefore.length)
      this.builtBefore = grownIntegers(this.builtBefore, slot, 0);
    this.builtBefore[slot] = 0;
    this.chains.clear(slot);
    if (this.objects.size > 0) this.objects.delete(slot);
  }

  /** A slot's rows, for a firing. If an evictor changes them, `repack` must follow. */
  unpack(slot: number, key: SavedKey): RowBuffer<Row> {
    const kept = this.objects.get(slot);
    const buffer = this.build(slot, key, kept);
    const length = this.chains.lengthOf(slot);
    if (kept !== undefined || length > MAX_BUILT_PER_NEW_ROW * (length - this.builtBefore[slot])) {
      this.chains.clear(slot);
      this.objects.set(slot, buffer);
    }
    this.builtBefore[slot] = length;
    return buffer;
  }

  /** Keeps only the rows that an evictor has left. */
  repack(slot: number, buffer: RowBuffer<Row>): void {
    if (this.objects.has(slot) || buffer.rows.length === this.chains.lengthOf(slot)) return;
    this.chains.clear(slot);
    this.load(slot, [buffer.rows, buffer.times, buffer.arrivals]);
    this.builtBefore[slot] = buffer.rows.length;
  }

  /** The rows are only appended, since `build` sorts them. Key fields are never stored, so they can stay unset. */
  override merge(slot: number, other: number): void {
    this.load(slot, this.save(other, []));
  }

  override save(slot: number, key: SavedKey): SavedContents {
    const { rows, times, arrivals } = this.build(slot, key, this.objects.get(slot)?.copy());
    return [rows, times, arrivals];
  }

  override load(slot: number, saved: SavedContents): void {
    const [rows, times, arrivals] = saved as [Row[], number[], number[]];
    const { shape } = this;
    for (let at = 0; at < rows.length; at++) {
      this.add(slot, rows[at], shape.arrivals ? arrivals[at] : 0, shape.times ? times[at] : 0);
    }
  }

  override isEmpty(slot: number): boolean {
    return this.chains.lengthOf(slot) === 0 && !this.objects.get(slot)?.rows.length;
  }

  /** Adds the rows of a slot's chain to a buffer. */
  private build(
    slot: number,
    key: SavedKey,
    buffer = new RowBuffer<Row>(this.shape),
  ): RowBuffer<Row> {
    const { chains } = this;
    const { numbers, times, arrivals } = this.shape;
    for (let left = chains.lengthOf(slot), row = chains.firstOf(slot); left > 0; left--) {
      const page = chains.pageOf(row);
      const index = indexInPage(row);
      buffer.rows.push(this.read(page, index, key));
      if (times) buffer.times.push(page.numbers[index * numbers]);
      if (arrivals) buffer.arrivals.push(page.numbers[index * numbers + (times ? 1 : 0)]);
      row = chains.after(row);
    }
    if (arrivals) buffer.sortByArrival();
    return buffer;
  }
}
