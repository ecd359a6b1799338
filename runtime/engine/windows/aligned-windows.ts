import { Pause } from "../job/pause.js";
import { capacityFor, grown } from "../state/columns.js";
import { WindowState } from "../state/window-state.js";
import { TimerQueue } from "../timers/timer-queue.js";
import { FIRING_GROUP } from "./fast-windows.js";
import { AlignedWindow } from "./aligned-window.js";
import { entriesOf, type SavedEntry, type SaveEntry } from "../state/saved-state.js";
import { SharedWindows } from "./shared-windows.js";

/**
 * The fast plan for aligned windows, whose bounds are the same for all keys, under their default
 * trigger. `explain` calls it `grid`. It has one timer for each window, not for each key, and no
 * object for a key or a row. Within a window, keys fire in the order of their first rows, as in the
 * general plan.
 */
export abstract class AlignedWindows<Row> extends SharedWindows<Row> {
  /** No two aligned windows have the same end. */
  private readonly byEnd = new Map<number, AlignedWindow>();
  private readonly timers = new TimerQueue<AlignedWindow>();
  private readonly firingIds = new Int32Array(FIRING_GROUP);
  private readonly firingSlots = new Int32Array(FIRING_GROUP);
  /** The last closed window, kept so that the next one can reuse its arrays. */
  private spare: AlignedWindow | undefined = undefined;
  /** By slot: the rank of its first row. */
  #ranks = new Float64Array(0);

  /** Makes a window the current one, unless it is late. */
  protected moveTo(start: number, end: number): boolean {
    if (this.isWindowLate(end)) return false;
    const { previous } = this;
    this.makeCurrent(
      previous.end === end ? previous : (this.byEnd.get(end) ?? this.open(start, end)),
    );
    return true;
  }

  /** A row within the allowed lateness fires its window at once. */
  protected fireIfPassed(key: number, slot: number, start: number, end: number): void {
    if (end - 1 > this.watermark) return;
    this.timing = "late";
    this.emit(key, slot, start, end);
  }

  protected saveWindows(save: SaveEntry): void {
    const windows = [...this.byEnd.values()].sort((a, b) => a.end - b.end);
    for (const window of windows) this.saveWindow(window, save);
  }

  protected saveWindow({ entries, count, start, end }: AlignedWindow, save: SaveEntry): void {
    for (let at = 0; at < 2 * count; at += 2) {
      const key = this.keys.valuesOf(entries[at]);
      this.clock.ranks.at(end, this.#ranks[entries[at + 1]]);
      save(["window", key, start, end, this.contents.save(entries[at + 1], key)]);
    }
  }

  protected restoreWindows(entries: readonly SavedEntry[]): void {
    for (const entry of entriesOf(this.unsliced(entries), "window")) {
      const [, key, start, end, saved] = entry;
      this.clock.ranks.resumeAt(entry);
      if (saved === null || !this.moveTo(start, end)) continue;
      this.contents.load(this.slotFor(this.keys.idOfValues(key)), saved);
    }
  }

  addKey(window: AlignedWindow, key: number): number {
    const slot = this.contents.open();
    if (slot >= this.#ranks.length) this.#ranks = grown(this.#ranks, capacityFor(slot));
    this.#ranks[slot] = this.clock.ranks.next;
    window.add(key, slot);
    this.keys.retain(key);
    this.openWindows++;
    return slot;
  }

  private open(start: number, end: number): AlignedWindow {
    const window = this.spare ?? new AlignedWindow();
    this.spare = undefined;
    window.start = start;
    window.end = end;
    this.byEnd.set(end, window);
    this.schedule(window, this.inEventTime && end - 1 <= this.watermark);
    this.wakeAt(this.timers.firstTime);
    return window;
  }

  /** A window's one timer first fires it, and then closes it once the allowed lateness has passed. */
  private schedule(window: AlignedWindow, hasFired: boolean): void {
    window.hasFired = hasFired;
    window.time = window.end - 1 + (hasFired ? this.allowedLateness : 0);
    this.timers.add(window);
  }

  protected runTimers(limit: number): void {
    const timers = this.timers;
    for (let window = timers.takeDue(limit); window !== undefined; window = timers.takeDue(limit)) {
      const { time, count } = window;
      if (!window.hasFired) this.fire(window);
      if (!window.hasFired && this.allowedLateness > 0) this.schedule(window, true);
      else this.close(window);
      const next = timers.firstTime;
      // A pause may come only between two times, because the watermark records how far it got.
      if (next > time && next <= limit && this.clock.wantsPause?.(count)) this.pauseAt(time);
    }
    this.wakeAt(this.timers.firstTime);
  }

  /** Fires the keys in batches, so that a batch's keys and state can be prefetched together. */
  protected fire(window: AlignedWindow): void {
    const { entries, count, start, end } = window;
    const { firingIds, firingSlots } = this;
    const { ranks } = this.clock;
    this.timing = "onTime";
    for (let first = window.firedCount; first < count; first += FIRING_GROUP) {
      if (first > window.firedCount && this.mustPause) this.#pauseWithin(window, first);
      const size = Math.min(FIRING_GROUP, count - first);
      for (let at = 0; at < size; at++) {
        firingIds[at] = entries[2 * (first + at)];
        firingSlots[at] = entries[2 * (first + at) + 1];
      }
      this.keys.prefetchValues?.(firingIds, size);
      this.prefetchResults(firingSlots, size);
      for (let at = 0; at < size; at++) {
        ranks.at(end - 1, this.#ranks[firingSlots[at]]);
        this.emit(firingIds[at], firingSlots[at], start, end);
      }
    }
    window.firedCount = 0;
  }

  #pauseWithin(window: AlignedWindow, firedCount: number): never {
    window.firedCount = firedCount;
    this.timers.add(window);
    throw new Pause(undefined);
  }

  protected prefetchResults(slots: Int32Array, count: number): void {
    WindowState.prefetch(this.contents, slots, count);
  }

  private close(window: AlignedWindow): void {
    this.openWindows -= window.count;
    this.byEnd.delete(window.end);
    if (window.isWorthReusing) this.spare = window;
    window.release(this.keys, this.contents);
  }
}
