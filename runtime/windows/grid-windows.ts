import { NO_SLOT } from "./contents.js";
import { DueQueue } from "./due-queue.js";
import { FastWindows } from "./fast-windows.js";
import { GridWindow } from "./grid-window.js";
import { entriesOf, type SavedEntry, type SaveEntry } from "./saved-state.js";

/**
 * The fast plan for windows that all keys share, under their default trigger: one timer for each
 * window, not for each key, and no object for either a key or a row. Within a window, keys fire in
 * the order of their first rows, as the general plan's timers do.
 */
export abstract class GridWindows<Row> extends FastWindows<Row> {
  /**
   * Most rows fall in the same window as the row before. The job's own code tests that, because a
   * call that V8 did not inline would box the bounds on the heap.
   */
  protected current = new GridWindow();
  /** On a grid, no two windows have the same end. */
  private readonly byEnd = new Map<number, GridWindow>();
  private readonly timers = new DueQueue<GridWindow>();
  private spare: GridWindow | undefined = undefined;

  /** Makes a window the current one, unless it is late. */
  protected moveTo(start: number, end: number): boolean {
    if (this.isWindowLate(end)) return false;
    this.current = this.byEnd.get(end) ?? this.open(start, end);
    return true;
  }

  /** Where a key's rows go in the current window. */
  protected slotFor(key: number): number {
    const slot = this.current.slotOf(key);
    return slot === NO_SLOT ? this.addKey(key) : slot;
  }

  /** A row within the allowed lateness fires its window at once. */
  protected fireIfPassed(key: number, slot: number, start: number, end: number): void {
    if (end - 1 > this.watermark) return;
    this.timing = "late";
    this.emit(key, slot, start, end);
  }

  protected saveWindows(save: SaveEntry): void {
    for (const { entries, count, start, end } of this.byEnd.values()) {
      for (let at = 0; at < 2 * count; at += 2) {
        const key = this.keys.valuesOf(entries[at]);
        save(["window", key, start, end, this.contents.save(entries[at + 1])]);
      }
    }
  }

  protected restoreWindows(entries: readonly SavedEntry[]): void {
    for (const [, key, start, end, saved] of entriesOf(this.unsliced(entries), "window")) {
      if (saved === null || !this.moveTo(start, end)) continue;
      this.contents.load(this.slotFor(this.keys.idOfValues(key)), saved);
    }
  }

  private addKey(key: number): number {
    const slot = this.contents.open();
    this.current.add(key, slot);
    this.keys.retain(key);
    this.openWindows++;
    return slot;
  }

  private open(start: number, end: number): GridWindow {
    const window = this.spare ?? new GridWindow();
    this.spare = undefined;
    window.start = start;
    window.end = end;
    this.byEnd.set(end, window);
    this.schedule(window, this.inEventTime && end - 1 <= this.watermark);
    this.wakeAt(this.timers.firstTime);
    return window;
  }

  private schedule(window: GridWindow, hasFired: boolean): void {
    window.hasFired = hasFired;
    window.time = window.end - 1 + (hasFired ? this.allowedLateness : 0);
    this.timers.add(window);
  }

  protected runTimers(limit: number): void {
    const timers = this.timers;
    for (let window = timers.takeDue(limit); window !== undefined; window = timers.takeDue(limit)) {
      if (!window.hasFired) this.fire(window);
      if (!window.hasFired && this.allowedLateness > 0) this.schedule(window, true);
      else this.close(window);
    }
    this.wakeAt(this.timers.firstTime);
  }

  private fire({ entries, count, start, end }: GridWindow): void {
    this.timing = "onTime";
    for (let at = 0; at < 2 * count; at += 2) this.emit(entries[at], entries[at + 1], start, end);
  }

  private close(window: GridWindow): void {
    // Backwards, so that the next window is handed these slots in rising order.
    for (let at = 2 * window.count - 2; at >= 0; at -= 2) {
      this.keys.release(window.entries[at]);
      this.contents.close(window.entries[at + 1]);
    }
    this.openWindows -= window.count;
    this.byEnd.delete(window.end);
    if (window.isWorthReusing) this.spare = window;
    window.clear();
  }
}
