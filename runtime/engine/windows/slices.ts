import type { Keys } from "../keys/index.js";
import { capacityFor, grown } from "../state/columns.js";
import type { WindowState } from "../state/window-state.js";
import type { Ranks } from "../timers/ranks.js";
import { AlignedWindow } from "./aligned-window.js";

/** The live slices in time order, with each key's accumulator in each. */
export class Slices<Row> {
  readonly all: AlignedWindow[] = [];
  /** By slot: its rank in the order of first rows, which is the order of results. */
  orders = new Float64Array(0);
  /** The number of (key, slice) pairs. */
  size = 0;
  private spare: AlignedWindow | undefined = undefined;

  constructor(
    /** The operator. Its generated class sets `contents` only after this has been constructed. */
    private readonly owner: { readonly contents: WindowState<Row> },
    private readonly keys: Keys,
    private readonly ranks: Ranks,
  ) {}

  get contents(): WindowState<Row> {
    return this.owner.contents;
  }

  /** The index of the first slice that starts at or after a time. */
  indexFrom(time: number): number {
    let low = 0;
    for (let high = this.all.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.all[middle].start < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  between(start: number, end: number): AlignedWindow[] {
    return this.all.slice(this.indexFrom(start), this.indexFrom(end));
  }

  forEach(visit: (slice: AlignedWindow, key: number, slot: number) => void): void {
    for (const slice of this.all) {
      const { entries, count } = slice;
      for (let at = 0; at < 2 * count; at += 2) visit(slice, entries[at], entries[at + 1]);
    }
  }

  /** Finds or adds a slice. */
  at(start: number, end: number): AlignedWindow {
    const index = this.indexFrom(start);
    if (index < this.all.length && this.all[index].start === start) return this.all[index];
    const slice = this.spare ?? new AlignedWindow();
    this.spare = undefined;
    slice.start = start;
    slice.end = end;
    this.all.splice(index, 0, slice);
    return slice;
  }

  addKey(slice: AlignedWindow, key: number): number {
    const slot = this.openSlot();
    this.orders[slot] = this.ranks.take();
    slice.add(key, slot);
    this.keys.retain(key);
    this.size++;
    return slot;
  }

  dropFirst(): void {
    const slice = this.all.shift() as AlignedWindow;
    this.size -= slice.count;
    if (slice.isWorthReusing) this.spare = slice;
    slice.release(this.keys, this.contents);
  }

  /** An empty slot, to merge others into. */
  openSlot(): number {
    const slot = this.contents.open();
    if (slot >= this.orders.length) this.orders = grown(this.orders, capacityFor(slot));
    this.orders[slot] = Infinity;
    return slot;
  }

  merge(slot: number, other: number): void {
    this.contents.merge?.(slot, other);
    if (this.orders[other] < this.orders[slot]) this.orders[slot] = this.orders[other];
  }
}
