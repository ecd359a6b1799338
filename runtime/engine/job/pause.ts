/**
 * Thrown between two firings of a long burst, if the host has asked for it. The job is unharmed, but
 * must get no row before `Engine.catchUp` has returned. It is thrown so that rows pay nothing for it.
 */
export class Pause {
  constructor(
    /** The event time up to which timers have run. Undefined if no such time can be told. */
    readonly reached: number | undefined,
  ) {}

  /** A snapshot holds a watermark for each window, but only one clock for all. */
  get allowsSnapshot(): boolean {
    return this.reached !== undefined;
  }
}
