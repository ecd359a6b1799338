/** What the groups must be told before they go on. */
export interface Renumbering {
  /** By group, the true ranks of the timers that it has set since it was last told. */
  readonly ranks: readonly (readonly number[])[];
  readonly next: number;
}

/**
 * Ranks the timers of the general plan, where one timer can set another. All groups number their new
 * timers on from the same `first`, and report each. In merged order those reports give the ranks
 * that a single instance of the job would have used.
 */
export class TimerRanks {
  private first = 0;
  private next = 0;
  private ranks: number[][];

  constructor(groups: number) {
    this.ranks = Array.from({ length: groups }, () => []);
  }

  add(group: number): void {
    this.ranks[group].push(this.next++);
  }

  /** A timer is reported before it runs, so its rank is known by then. */
  trueRank(group: number, rank: number): number {
    return rank < this.first ? rank : this.ranks[group][rank - this.first];
  }

  takeRenumbering(): Renumbering {
    const { ranks, next } = this;
    this.ranks = ranks.map(() => []);
    this.first = next;
    return { ranks, next };
  }
}
