/**
 * The order among timers of one time: the timer that was set first has the lowest rank, and fires
 * first. A job that is split into key groups merges their results by this order, so a plan says
 * which timer it is at before it gives a result or saves a window.
 */
export class Ranks {
  /** A key group sets this to each row's number, which makes ranks comparable between groups. */
  next = 0;
  /** The timer in hand. */
  time = -Infinity;
  rank = 0;

  /** A fast plan needs at most one rank for a row, or else ranks that are never compared. */
  take(): number {
    return this.next++;
  }

  at(time: number, rank: number): void {
    this.time = time;
    this.rank = rank;
  }

  /** Call it before restoring an entry, which may be one group's share of a checkpoint. */
  resumeAt({ rank }: Ranked): void {
    if (rank !== undefined) this.next = rank;
  }
}

/** A saved entry has a rank once it has been dealt to a key group: its place among all entries. */
export interface Ranked {
  rank?: number;
}
