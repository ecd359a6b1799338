/** One job, the rows that it reads, and the same job as each peer would write it. */
export interface Workload {
  readonly name: string;
  /** Holds `job.wdsl` and the peers' scripts. */
  readonly folder: string;
  /** The input file's ending, which tells its format. */
  readonly extension: string;
  /** The same `rows` must give the same lines, each with its line end. */
  lines(rows: number): Iterable<string>;
  /** How many times faster than each peer wdsl should be, at full size. */
  readonly goals: Readonly<Record<string, number>>;
}
