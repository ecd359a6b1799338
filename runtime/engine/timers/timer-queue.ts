/** An entry of a `TimerQueue`. Subclasses add what is to fire. */
export class Timer {
  /** Breaks ties: of two equal times, the one queued first runs first. */
  order = 0;

  /** NaN first makes V8 treat the field as a double, so objects never change shape. */
  time = NaN;

  constructor(time: number) {
    this.time = time;
  }
}

/**
 * A binary min-heap by time, for timers that are objects and few: those of whole windows or buckets.
 */
export class TimerQueue<Entry extends Timer> {
  /** How many entries have ever been added: the next one's `order`. */
  private queued = 0;
  private readonly heap: Entry[] = [];

  get size(): number {
    return this.heap.length;
  }

  /** The entries, in no particular order. */
  get all(): readonly Entry[] {
    return this.heap;
  }

  get firstTime(): number {
    return this.heap.length > 0 ? this.heap[0].time : Infinity;
  }

  add(entry: Entry): void {
    entry.order = this.queued++;
    this.heap.push(entry);
    this.siftUp(entry, this.heap.length - 1);
  }

  /** Removes and returns the first entry, if its time is at most `limit`. */
  takeDue(limit: number): Entry | undefined {
    if (this.heap.length === 0 || this.heap[0].time > limit) return undefined;
    const first = this.heap[0];
    const last = this.heap.pop() as Entry;
    if (last !== first) this.siftDown(last, 0);
    return first;
  }

  private siftUp(entry: Entry, from: number): void {
    let position = from;
    while (position > 0) {
      const parent = (position - 1) >> 1;
      if (!runsBefore(entry, this.heap[parent])) break;
      this.heap[position] = this.heap[parent];
      position = parent;
    }
    this.heap[position] = entry;
  }

  private siftDown(entry: Entry, from: number): void {
    const heap = this.heap;
    let position = from;
    for (let child = 2 * position + 1; child < heap.length; child = 2 * position + 1) {
      if (child + 1 < heap.length && runsBefore(heap[child + 1], heap[child])) child++;
      if (!runsBefore(heap[child], entry)) break;
      heap[position] = heap[child];
      position = child;
    }
    this.heap[position] = entry;
  }
}

function runsBefore(a: Timer, b: Timer): boolean {
  return a.time < b.time || (a.time === b.time && a.order < b.order);
}
