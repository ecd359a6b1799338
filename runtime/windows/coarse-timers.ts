import { Due, DueQueue } from "./due-queue.js";

class Bucket extends Due {
  readonly slots: number[] = [];
}

/** Slots that wait for roughly a time: each is handed back once its stretch of time has begun. */
export class CoarseTimers {
  /** The length of a stretch. Any will do, but it must be set before the first slot is added. */
  width = NaN;
  private readonly byStart = new Map<number, Bucket>();
  private readonly queue = new DueQueue<Bucket>();

  get firstTime(): number {
    return this.queue.firstTime;
  }

  slots(): number[] {
    return [...this.byStart.values()].flatMap((bucket) => bucket.slots);
  }

  /** Takes the slot, unless the stretch of its time began at or before `now`. */
  add(slot: number, time: number, now: number): boolean {
    const index = Math.floor(time / this.width);
    if (index * this.width <= now) return false;
    let bucket = this.byStart.get(index * this.width);
    if (bucket === undefined) {
      bucket = new Bucket(index * this.width);
      this.byStart.set(bucket.time, bucket);
      this.queue.add(bucket);
    }
    bucket.slots.push(slot);
    return true;
  }

  takeDue(now: number): readonly number[] | undefined {
    const bucket = this.queue.takeDue(now);
    if (bucket !== undefined) this.byStart.delete(bucket.time);
    return bucket?.slots;
  }
}
