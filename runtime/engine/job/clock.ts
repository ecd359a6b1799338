import { Ranks } from "../timers/ranks.js";

/** Processing time. Only the host moves it, so a job never reads the wall clock itself. */
export class Clock {
  /** Asked wherever a burst of firings could pause, with about how many there have just been. */
  wantsPause: ((firings: number) => boolean) | undefined = undefined;
  /**
   * Asked also among the firings of one time. No snapshot can be taken after such a pause, so only
   * a key group asks for it, to bound the results that it holds.
   */
  wantsPauseAtOnce: (() => boolean) | undefined = undefined;
  readonly ranks = new Ranks();

  constructor(public now: number) {}
}
