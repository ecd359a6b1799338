import { grownIntegers } from "./columns.js";
import { Due, DueQueue } from "./due-queue.js";

/** The slots that wait for one stretch of time. */
export class Bucket extends Due {
  slots = new Int32Array(16);
  count = 0;
}

/** More than the stretches in a gap, so that few look-ups need the map. */
const CACHED_BUCKETS = 256;

/** Slots that wait for roughly a time: each is handed back once its stretch of time has begun. */
export class CoarseTimers {
  /** The length of a stretch. Any will do, but it must be set before the first slot is added. */
  width = NaN;
  private readonly byStart = new Map<number, Bucket>();
  private readonly cached = new Array<Bucket>(CACHED_BUCKETS).fill(new Bucket(NaN));
  private readonly queue = new DueQueue<Bucket>();
  /** The bucket that was last handed out, and one that is free for reuse. */
  private taken: Bucket | undefined = undefined;
  private spare: Bucket | undefined = undefined;

  get firstTime(): number {
    return this.queue.firstTime;
  }

  slots(): number[] {
    return [...this.byStart.values()].flatMap(({ slots, count }) => [...slots.subarray(0, count)]);
  }

  /** Takes the slot, unless the stretch of its time began at or before `now`. */
  add(slot: number, time: number, now: number): boolean {
    const index = Math.floor(time / this.width);
    const start = index * this.width;
    if (start <= now) return false;
    const place = index & (CACHED_BUCKETS - 1);
    let bucket = this.cached[place];
    if (bucket.time !== start) bucket = this.cached[place] = this.bucketAt(start);
    if (bucket.count === bucket.slots.length) {
      bucket.slots = grownIntegers(bucket.slots, bucket.count, 0);
    }
    bucket.slots[bucket.count++] = slot;
    return true;
  }

  /** The bucket lasts until the next call. */
  takeDue(now: number): Bucket | undefined {
    this.spare ??= this.taken;
    const bucket = (this.taken = this.queue.takeDue(now));
    if (bucket === undefined) return undefined;
    this.byStart.delete(bucket.time);
    bucket.time = NaN;
    return bucket;
  }

  private bucketAt(start: number): Bucket {
    let bucket = this.byStart.get(start);
    if (bucket === undefined) {
      bucket = this.spare ?? new Bucket(start);
      this.spare = undefined;
      bucket.time = start;
      bucket.count = 0;
      this.byStart.set(start, bucket);
      this.queue.add(bucket);
    }
    return bucket;
  }
}
