/** Processing time. Only the host moves it, so a job never reads the wall clock itself. */
export class Clock {
  constructor(public now: number) {}
}
