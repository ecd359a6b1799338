import { follow, touch } from "../keys/prefetch.js";
import { capacityFor, grown, grownIntegers } from "../state/columns.js";
import { WindowState, NO_SLOT } from "../state/window-state.js";
import { FastWindows } from "./fast-windows.js";
import { entriesOf, type SavedEntry, type SaveEntry } from "../state/saved-state.js";

/** The fast plan for `count(size)`: a slot and a count for each key that has a window under way. */
export abstract class CountWindows<Row> extends FastWindows<Row> {
  /** Both by key. */
  private slots = new Int32Array(0);
  private counts = new Float64Array(0);

  prefetch(keys: Int32Array, count: number): void {
    touch(this.counts, 1, keys, count);
    WindowState.prefetch(this.contents, follow(this.slots, 1, 0, keys, count), count);
  }

  protected slotFor(key: number): number {
    const slot = key < this.slots.length ? this.slots[key] : NO_SLOT;
    return slot === NO_SLOT ? this.open(key) : slot;
  }

  /** Counts the row that has just been added, and fires if it completes the window. */
  protected countRow(key: number, size: number): void {
    if (++this.counts[key] < size) return;
    this.emit(key, this.slots[key], -Infinity, Infinity);
    this.close(key);
  }

  protected runTimers(): void {}

  protected override drain(): void {
    this.slots.forEach((slot, key) => {
      if (slot === NO_SLOT) return;
      this.lost.neverFired += this.counts[key];
      this.close(key);
    });
  }

  protected saveWindows(save: SaveEntry): void {
    this.slots.forEach((slot, key) => {
      if (slot === NO_SLOT) return;
      const details = { states: [this.counts[key]], unfiredRows: this.counts[key] };
      const values = this.keys.valuesOf(key);
      save(["window", values, -Infinity, Infinity, this.contents.save(slot, values), details]);
    });
  }

  protected restoreWindows(entries: readonly SavedEntry[]): void {
    for (const [, values, , , saved, details] of entriesOf(entries, "window")) {
      if (saved === null) continue;
      const key = this.keys.idOfValues(values);
      this.contents.load(this.open(key), saved);
      this.counts[key] = details?.states?.[0] as number;
    }
  }

  private open(key: number): number {
    if (key >= this.slots.length) {
      this.slots = grownIntegers(this.slots, key, NO_SLOT);
      this.counts = grown(this.counts, capacityFor(key));
    }
    this.keys.retain(key);
    this.openWindows++;
    return (this.slots[key] = this.contents.open());
  }

  private close(key: number): void {
    this.contents.close(this.slots[key]);
    this.slots[key] = NO_SLOT;
    this.counts[key] = 0;
    this.keys.release(key);
    this.openWindows--;
  }
}
