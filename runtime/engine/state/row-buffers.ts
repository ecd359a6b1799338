import { JobFault } from "../job/job-fault.js";
import { WindowState } from "./window-state.js";
import type { SavedContents } from "./saved-state.js";

const UNUSED: number[] = [];

/** One window's rows, in arrival order. */
export class RowBuffer<Row> {
  rows: Row[] = [];
  /** These two are parallel to `rows`, or stay empty if the job has no use for them. */
  times: number[];
  arrivals: number[];

  constructor({ times, arrivals }: RowBufferOptions) {
    this.times = times ? [] : UNUSED;
    this.arrivals = arrivals ? [] : UNUSED;
  }

  copy(): RowBuffer<Row> {
    const { rows, times, arrivals } = this;
    const lists = { rows: rows.slice(), times: times.slice(), arrivals: arrivals.slice() };
    return Object.assign(new RowBuffer<Row>({}), lists);
  }

  /** Interleaves the rows of sessions that have been joined end to end. */
  sortByArrival(): void {
    const { rows, times, arrivals } = this;
    if (arrivals.every((arrival, at) => at === 0 || arrivals[at - 1] < arrival)) return;
    const order = [...arrivals.keys()].sort((a, b) => arrivals[a] - arrivals[b]);
    this.rows = order.map((at) => rows[at]);
    this.arrivals = order.map((at) => arrivals[at]);
    if (times.length > 0) this.times = order.map((at) => times[at]);
  }

  keepSlice(start: number, end?: number): void {
    this.rows = this.rows.slice(start, end);
    if (this.times.length > 0) this.times = this.times.slice(start, end);
    if (this.arrivals.length > 0) this.arrivals = this.arrivals.slice(start, end);
  }

  keepWhere(test: (row: Row, index: number) => boolean): void {
    const kept = this.rows.map(test);
    const isKept = (_: unknown, index: number): boolean => kept[index];
    this.rows = this.rows.filter(isKept);
    this.times = this.times.filter(isKept);
    this.arrivals = this.arrivals.filter(isKept);
  }

  /** Keeps the rows that an evictor returned, whatever order it put them in. */
  keepOnly(survivors: readonly Row[], place: string): void {
    const wanted = new Map<Row, number>();
    for (const row of survivors) wanted.set(row, (wanted.get(row) ?? 0) + 1);
    this.keepWhere((row) => {
      const copies = wanted.get(row) ?? 0;
      if (copies > 0) wanted.set(row, copies - 1);
      return copies > 0;
    });
    if (this.rows.length < survivors.length) {
      const reason = "an evictor can only remove rows, but this one returned a row of its own";
      throw new JobFault(place, "evictor-added-row", reason);
    }
  }
}

export interface RowBufferOptions {
  /** For an evictor that reads timestamps. */
  readonly times?: boolean;
  /** For sessions, whose rows keep their arrival order when they join. */
  readonly arrivals?: boolean;
}

/** The state of windows that must keep their rows, with an object for each row. */
export class RowBuffers<Row> extends WindowState<Row> {
  readonly buffers: RowBuffer<Row>[] = [];

  constructor(private readonly keeps: RowBufferOptions) {
    super();
  }

  add(slot: number, row: Row, arrival: number, time: number): void {
    const buffer = this.buffers[slot];
    buffer.rows.push(row);
    if (this.keeps.times) buffer.times.push(time);
    if (this.keeps.arrivals) buffer.arrivals.push(arrival);
  }

  reset(slot: number): void {
    this.buffers[slot] = new RowBuffer(this.keeps);
  }

  override merge(slot: number, other: number): void {
    const first = this.buffers[slot];
    const second = this.buffers[other];
    this.reset(slot);
    for (let i = 0, j = 0; i < first.rows.length || j < second.rows.length;) {
      const fromFirst =
        j === second.rows.length ||
        (i < first.rows.length && first.arrivals[i] < second.arrivals[j]);
      const from = fromFirst ? first : second;
      const index = fromFirst ? i++ : j++;
      this.add(slot, from.rows[index], from.arrivals[index], from.times[index]);
    }
  }

  override save(slot: number): SavedContents {
    const { rows, times, arrivals } = this.buffers[slot];
    return [rows, times, arrivals];
  }

  override load(slot: number, saved: SavedContents): void {
    // Copies, since the buffer grows in place and the snapshot may be restored again.
    const [rows, times, arrivals] = (saved as unknown[][]).map((list) => list.slice());
    Object.assign(this.buffers[slot], { rows, times, arrivals });
  }

  override isEmpty(slot: number): boolean {
    return this.buffers[slot].rows.length === 0;
  }
}
