import { Pause } from "../job/pause.js";
import { FEW_RECORDS, follow, touch } from "../keys/prefetch.js";
import { type Bucket, CoarseTimers } from "../timers/coarse-timers.js";
import { capacityFor, grown, grownIntegers } from "../state/columns.js";
import { WindowState, NO_SLOT } from "../state/window-state.js";
import { FastWindows } from "./fast-windows.js";
import { entriesOf, type SavedEntry, type SaveEntry } from "../state/saved-state.js";
import { SlotHeap } from "../timers/slot-heap.js";

/**
 * A session has a record at its slot in each of two arrays. Most rows touch only the first.
 *
 *   bounds (doubles):  START | END | ORDER | LATER
 *   links (integers):  KEY | EARLIER
 */
const WIDTH = 4;
const START = 0;
const END = 1;
/** The rank of the last change of bounds. Sessions that end together fire in this order, as in Flink. */
const ORDER = 2;
/** LATER and EARLIER link the slots of one key's sessions in time order. */
const LATER = 3;
const LINKS = 2;
const KEY = 0;
const EARLIER = 1;

/** The ORDER of a session that has fired or been merged. Its timer will free its slot. */
const GONE = -1;

const INTERVALS_PER_GAP = 64;

/**
 * The fast plan for sessions under their default trigger. A row only moves its session's end. The
 * timer stays where it was, and is put back in the queue if it comes up too early.
 */
export abstract class LazySessions<Row> extends FastWindows<Row> {
  /** The current row's own window. As arguments, V8 could box these doubles on the heap. */
  protected rowStart = NaN;
  protected rowEnd = NaN;
  private bounds = new Float64Array(0);
  private links = new Int32Array(0);
  /** By key: the session of its latest row, where the search for the next one starts. */
  private recent = new Int32Array(0);
  /** Sessions about to end are in `timers`, in exact order. All others wait in `distant`. */
  private readonly timers = new SlotHeap();
  private readonly distant = new CoarseTimers();

  override get scattersState(): boolean {
    return true;
  }

  prefetch(keys: Int32Array, count: number): void {
    const slots = follow(this.recent, 1, 0, keys, count);
    touch(this.bounds, WIDTH, slots, count);
    WindowState.prefetch(this.contents, slots, count);
  }

  /** The session that takes the row, or NO_SLOT if the row is late. */
  protected slotFor(key: number): number {
    const { bounds, rowStart, rowEnd } = this;
    const slot = key < this.recent.length ? this.recent[key] : NO_SLOT;
    const at = slot * WIDTH;
    const joinsLast =
      slot !== NO_SLOT &&
      rowStart >= bounds[at + START] &&
      rowStart <= bounds[at + END] &&
      bounds[at + LATER] === NO_SLOT;
    if (!joinsLast) return this.search(key);
    if (rowEnd > bounds[at + END]) {
      bounds[at + END] = rowEnd;
      bounds[at + ORDER] = this.clock.ranks.take();
    }
    return slot;
  }

  protected runTimers(limit: number): void {
    const { timers, distant } = this;
    for (let bucket = distant.takeDue(limit); bucket; bucket = distant.takeDue(limit)) {
      this.reschedule(bucket, limit);
    }
    this.timing = "onTime";
    while (timers.size > 0 && timers.firstTime <= limit) {
      const slot = timers.firstSlot;
      const at = slot * WIDTH;
      const isDue = timers.firstOrder === this.bounds[at + ORDER];
      this.clock.ranks.at(timers.firstTime, timers.firstOrder);
      timers.removeFirst();
      if (isDue) {
        this.emit(
          this.links[slot * LINKS + KEY],
          slot,
          this.bounds[at + START],
          this.bounds[at + END],
        );
        this.unlink(slot);
      }
      this.schedule(slot, limit);
      if (isDue && this.mustPause) throw new Pause(undefined);
    }
    this.wakeAt(Math.min(timers.firstTime, distant.firstTime));
  }

  protected saveWindows(save: SaveEntry): void {
    const { bounds, links } = this;
    const live = [...this.timers.slots(), ...this.distant.slots()].filter(
      (slot) => bounds[slot * WIDTH + ORDER] !== GONE,
    );
    for (const slot of live.sort((a, b) => bounds[a * WIDTH + ORDER] - bounds[b * WIDTH + ORDER])) {
      const at = slot * WIDTH;
      const key = this.keys.valuesOf(links[slot * LINKS + KEY]);
      this.clock.ranks.at(0, bounds[at + ORDER]);
      save(["window", key, bounds[at + START], bounds[at + END], this.contents.save(slot, key)]);
    }
  }

  protected restoreWindows(entries: readonly SavedEntry[]): void {
    for (const entry of entriesOf(entries, "window")) {
      const [, key, start, end, saved] = entry;
      this.clock.ranks.resumeAt(entry);
      this.rowStart = start;
      this.rowEnd = end;
      if (saved !== null) this.contents.load(this.search(this.keys.idOfValues(key)), saved);
    }
  }

  /** Most sessions have grown since they entered the bucket. The others are about to fire. */
  private reschedule({ slots, count }: Bucket, now: number): void {
    const isLarge = count > FEW_RECORDS;
    if (isLarge) touch(this.bounds, WIDTH, slots, count);
    let ending = 0;
    for (let at = 0; at < count; at++) {
      if (this.schedule(slots[at], now)) slots[ending++] = slots[at];
    }
    if (!isLarge) return;
    WindowState.prefetch(this.contents, slots, ending);
    this.keys.prefetchValues?.(follow(this.links, LINKS, KEY, slots, ending), ending);
  }

  /**
   * Queues a slot for its session's end, or frees it if the session is gone. The slot must be in
   * neither queue. Returns true if the end is near, so that it went to `timers`.
   */
  private schedule(slot: number, now: number): boolean {
    const last = this.bounds[slot * WIDTH + END] - 1;
    const order = this.bounds[slot * WIDTH + ORDER];
    const isNear = order !== GONE && !this.distant.add(slot, last, now);
    if (isNear) this.timers.add(last, order, slot);
    else if (order === GONE) this.contents.close(slot);
    return isNear;
  }

  private laterOf(slot: number): number {
    return this.bounds[slot * WIDTH + LATER] | 0;
  }

  private search(key: number): number {
    if (key >= this.recent.length) this.recent = grownIntegers(this.recent, key, NO_SLOT);
    const { bounds, links, rowStart } = this;
    // Finds the neighbours: `later` is the first session that does not end before the row.
    let earlier = this.recent[key];
    let later = earlier === NO_SLOT ? NO_SLOT : this.laterOf(earlier);
    while (earlier !== NO_SLOT && bounds[earlier * WIDTH + END] >= rowStart) {
      later = earlier;
      earlier = links[later * LINKS + EARLIER];
    }
    while (later !== NO_SLOT && bounds[later * WIDTH + END] < rowStart) {
      earlier = later;
      later = this.laterOf(earlier);
    }
    if (this.reaches(later)) return (this.recent[key] = this.extend(later));
    if (this.isWindowLate(this.rowEnd)) return NO_SLOT;
    return (this.recent[key] = this.open(key, earlier, later));
  }

  private reaches(slot: number): boolean {
    return slot !== NO_SLOT && this.bounds[slot * WIDTH + START] <= this.rowEnd;
  }

  /** Grows the first session that the row touches over the row and any others that it touches. */
  private extend(slot: number): number {
    const { bounds } = this;
    const at = slot * WIDTH;
    let end = Math.max(bounds[at + END], this.rowEnd);
    for (let next = this.laterOf(slot); this.reaches(next); next = this.laterOf(slot)) {
      end = Math.max(end, bounds[next * WIDTH + END]);
      this.combine(slot, next);
      this.contents.reset(next);
      this.unlink(next);
    }
    if (this.rowStart < bounds[at + START] || end > bounds[at + END]) {
      bounds[at + START] = Math.min(bounds[at + START], this.rowStart);
      bounds[at + END] = end;
      bounds[at + ORDER] = this.clock.ranks.take();
    }
    return slot;
  }

  private open(key: number, earlier: number, later: number): number {
    const slot = this.contents.open();
    const at = slot * WIDTH;
    if (at >= this.bounds.length) {
      this.bounds = grown(this.bounds, capacityFor(at));
      this.links = grownIntegers(this.links, slot * LINKS, NO_SLOT);
    }
    this.bounds[at + START] = this.rowStart;
    this.bounds[at + END] = this.rowEnd;
    this.bounds[at + ORDER] = this.clock.ranks.take();
    this.links[slot * LINKS + KEY] = key;
    this.link(earlier, slot);
    this.link(slot, later);
    this.distant.width ||= Math.ceil((this.rowEnd - this.rowStart) / INTERVALS_PER_GAP);
    this.schedule(slot, this.passed);
    this.wakeAt(Math.min(this.timers.firstTime, this.distant.firstTime));
    this.keys.retain(key);
    this.openWindows++;
    return slot;
  }

  private unlink(slot: number): void {
    const key = this.links[slot * LINKS + KEY];
    const earlier = this.links[slot * LINKS + EARLIER];
    const later = this.laterOf(slot);
    this.link(earlier, later);
    if (this.recent[key] === slot) this.recent[key] = later === NO_SLOT ? earlier : later;
    this.bounds[slot * WIDTH + ORDER] = GONE;
    this.keys.release(key);
    this.openWindows--;
  }

  private link(earlier: number, later: number): void {
    if (earlier !== NO_SLOT) this.bounds[earlier * WIDTH + LATER] = later;
    if (later !== NO_SLOT) this.links[later * LINKS + EARLIER] = earlier;
  }
}
