import { Pause } from "../job/pause.js";
import { NO_SLOT } from "../state/window-state.js";
import { FIRING_GROUP } from "./fast-windows.js";
import type { AlignedWindow } from "./aligned-window.js";
import { RankOrder } from "./rank-order.js";
import { entriesOf, type SavedEntry, type SaveEntry } from "../state/saved-state.js";
import { SharedWindows } from "./shared-windows.js";
import type { SliceGeometry } from "./slice-geometry.js";
import { SliceStacks } from "./slice-stacks.js";
import { Slices } from "./slices.js";

/**
 * The fast plan for sliding and cumulative windows, by stream slicing: a row is added once, to its
 * slice of time, and a firing merges slices. A row that is late for some windows reaches only the
 * others, because the closed ones never fire again.
 */
export abstract class SlicedWindows<Row> extends SharedWindows<Row> {
  declare protected readonly geometry: SliceGeometry;
  private readonly slices: Slices<Row> = new Slices(this, this.keys, this.clock.ranks);
  private readonly stacks = new SliceStacks(this.slices);
  /**
   * Whole windows from another plan's checkpoint, which cannot be cut into slices. Each is stored
   * as the empty interval at its end, and is merged with that window's slices whenever it fires.
   */
  private readonly inherited: Slices<Row> = new Slices(this, this.keys, this.clock.ranks);
  private readonly firingOrder = new RankOrder();
  /** The end of the next window that has rows and has not fired. */
  private nextEnd = Infinity;
  /** The keys that a paused firing has still to deal with. */
  #unfired: Int32Array | undefined = undefined;

  /** Makes a slice the current one, unless all its windows are late. */
  protected moveTo(start: number, end: number): boolean {
    const { geometry } = this;
    const lastEnd = geometry.lastEnd(start);
    if (this.isWindowLate(lastEnd)) return false;
    this.makeCurrent(this.previous.start === start ? this.previous : this.slices.at(start, end));
    if (this.current.count > 0) return true;
    const unpassed = Math.max(start, this.passed + 1);
    if (unpassed < lastEnd) this.nextEnd = Math.min(this.nextEnd, geometry.firstEnd(unpassed));
    this.noteNextTimer();
    return true;
  }

  addKey(slice: AlignedWindow, key: number): number {
    this.openWindows++;
    return this.slices.addKey(slice, key);
  }

  /** Follows a row for a slice behind the watermark. Windows within their lateness fire again. */
  protected revisit(key: number): void {
    const { geometry, current } = this;
    this.stacks.noteChange(key, current);
    if (this.allowedLateness === 0) return;
    const newestPassed = geometry.firstEnd(this.watermark + 1) - geometry.step;
    let end = Math.min(geometry.lastEnd(current.start), newestPassed);
    for (; end > current.start && !this.isWindowLate(end); end -= geometry.step) {
      const start = geometry.startOf(end);
      const total = this.slices.openSlot();
      for (const slice of [
        ...this.inherited.between(end, end + 1),
        ...this.slices.between(start, end),
      ]) {
        const slot = slice.slotOf(key);
        if (slot !== NO_SLOT) this.combine(total, slot);
      }
      this.timing = "late";
      this.emit(key, total, start, end);
      this.contents.close(total);
    }
  }

  protected runTimers(limit: number): void {
    while (this.nextEnd - 1 <= limit && this.nextEnd !== Infinity) {
      const end = this.nextEnd;
      const firings = this.fire(end);
      if (this.nextEnd - 1 <= limit && this.clock.wantsPause?.(firings)) this.pauseAt(end - 1);
    }
    if (this.nextEnd === Infinity) this.stacks.clear();
    while (this.slices.all.length > 0 && this.firstCleanup() <= limit) this.slices.dropFirst();
    while (this.inherited.all.length > 0 && this.firstInheritedCleanup() <= limit) {
      this.inherited.dropFirst();
    }
    this.openWindows = this.slices.size + this.inherited.size;
    this.noteNextTimer();
  }

  protected saveWindows(save: SaveEntry): void {
    const { keys, contents, slices } = this;
    this.inherited.forEach(({ end }, key, slot) => {
      this.clock.ranks.at(end, this.inherited.orders[slot]);
      save(["window", keys.valuesOf(key), this.geometry.startOf(end), end, contents.save(slot)]);
    });
    slices.forEach(({ start, end }, key, slot) => {
      save(["slice", keys.valuesOf(key), start, end, contents.save(slot), slices.orders[slot]]);
    });
  }

  protected restoreWindows(entries: readonly SavedEntry[]): void {
    const { keys, contents, inherited } = this;
    const { ranks } = this.clock;
    for (const entry of entriesOf(entries, "window")) {
      const [, key, , end, saved] = entry;
      ranks.resumeAt(entry);
      if (saved === null) continue;
      contents.load(inherited.addKey(inherited.at(end, end), keys.idOfValues(key)), saved);
    }
    for (const entry of entriesOf(entries, "slice").sort((a, b) => a[5] - b[5])) {
      const [, key, start, end, saved] = entry;
      ranks.resumeAt(entry);
      if (this.moveTo(start, end)) contents.load(this.slotFor(keys.idOfValues(key)), saved);
    }
    this.openWindows += inherited.size;
    this.noteInheritedAfter(this.passed + 1);
    this.noteNextTimer();
  }

  /** Fires the window with this end, and returns how many keys it had. */
  private fire(end: number): number {
    const { geometry, slices, stacks } = this;
    const start = geometry.startOf(end);
    stacks.cover(start, end, geometry.pivotOf(start));
    const firings = this.emitAll(start, end);
    const nextStart = geometry.startOf(end + geometry.step);
    stacks.advanceTo(nextStart, geometry.pivotOf(nextStart));
    const next = slices.all.at(slices.indexFrom(nextStart));
    this.nextEnd = next ? Math.max(end + geometry.step, geometry.firstEnd(next.start)) : Infinity;
    this.noteInheritedAfter(end);
    return firings;
  }

  private emitAll(start: number, end: number): number {
    const { contents, stacks } = this;
    const both = this.slices.openSlot();
    const keys = this.#unfired ?? this.firingOrder.sort(stacks.keys, this.firstRowOf);
    this.timing = "onTime";
    const whole = this.inherited.between(end, end + 1).at(0);
    if (whole !== undefined && !this.#unfired) this.emitInherited(whole, both, start);
    this.#unfired = undefined;
    for (let at = 0; at < keys.length; at++) {
      if (at % FIRING_GROUP === 0) {
        if (at > 0 && this.mustPause) this.#pauseBefore(keys.subarray(at), both);
        this.prefetchResults(keys.subarray(at, at + FIRING_GROUP));
      }
      if (whole !== undefined && whole.slotOf(keys[at]) !== NO_SLOT) continue;
      const front = stacks.front(keys[at]);
      const back = stacks.back(keys[at]);
      const isSplit = front !== NO_SLOT && back !== NO_SLOT;
      if (isSplit) {
        contents.reset(both);
        this.combine(both, front);
        this.combine(both, back);
      }
      this.clock.ranks.at(end - 1, this.firstRowOf(keys[at]));
      this.emit(keys[at], isSplit ? both : Math.max(front, back), start, end);
    }
    contents.close(both);
    return keys.length;
  }

  #pauseBefore(unfired: Int32Array, scratchSlot: number): never {
    this.#unfired = unfired;
    this.contents.close(scratchSlot);
    throw new Pause(undefined);
  }

  private prefetchResults(keys: Int32Array): void {
    this.keys.prefetchValues?.(keys, keys.length);
    this.stacks.prefetch(keys);
  }

  /** These keys had their first rows before any that are in slices, so they fire first. */
  private emitInherited(
    { entries, count, end }: AlignedWindow,
    total: number,
    start: number,
  ): void {
    for (let at = 0; at < 2 * count; at += 2) {
      this.contents.reset(total);
      for (const part of [entries[at + 1], ...this.stacks.partsOf(entries[at])])
        this.combine(total, part);
      this.clock.ranks.at(end - 1, this.inherited.orders[entries[at + 1]]);
      this.emit(entries[at], total, start, end);
    }
  }

  private noteInheritedAfter(end: number): void {
    const next = this.inherited.all.at(this.inherited.indexFrom(end + 1));
    this.nextEnd = Math.min(this.nextEnd, next?.end ?? Infinity);
  }

  private firstInheritedCleanup(): number {
    return (this.inherited.all.at(0)?.end ?? Infinity) - 1 + this.allowedLateness;
  }

  private readonly firstRowOf = (key: number): number => {
    const { orders } = this.slices;
    const front = this.stacks.front(key);
    const back = this.stacks.back(key);
    if (front === NO_SLOT || back === NO_SLOT) return orders[Math.max(front, back)];
    return Math.min(orders[front], orders[back]);
  };

  private firstCleanup(): number {
    const first = this.slices.all.at(0);
    return first ? this.geometry.lastEnd(first.start) - 1 + this.allowedLateness : Infinity;
  }

  private noteNextTimer(): void {
    this.wakeAt(Math.min(this.nextEnd - 1, this.firstCleanup(), this.firstInheritedCleanup()));
  }
}
