import type { Engine } from "../core/index.js";
import type { Alarm } from "./alarm.js";
import type { Cursor } from "./cursor.js";
import type { Host } from "./host.js";
import type { Outputs } from "./outputs.js";

/** How long a silent pipe keeps the other sources waiting for its next row, in milliseconds. */
export const PATIENCE = 1000;

/** Looks at the job between two turns. */
export interface Observer {
  afterTurn(now: number, isLive: boolean): void;
  /** When it wants a turn even if nothing else happens, or Infinity. */
  readonly nextWakeUp: number;
}

/** Decides whose rows go next, and when to sleep. The job is at rest between two turns. */
export class Scheduler {
  private open: readonly Cursor[];

  constructor(
    private readonly engine: Engine,
    /** In the order of the job's sources. */
    private readonly cursors: readonly Cursor[],
    private readonly outputs: Outputs,
    private readonly alarm: Alarm,
    private readonly host: Host,
    private readonly observer: Observer,
  ) {
    this.open = cursors;
  }

  async runToEnd(): Promise<void> {
    for (;;) {
      const now = this.host.now();
      this.engine.advanceClock(now);
      this.refill(now);
      if (this.open.length === 0) break;
      const waiting = this.open.filter((cursor) => cursor.supply === "waiting");
      const awaited = waiting.filter((cursor) => takesTurns(cursor) && now < givenUpAt(cursor));
      const moved = this.pushRows(awaited.length > 0);
      this.engine.passIdleSources();
      const isLive = this.open.some((cursor) => cursor.live);
      if (isLive) this.outputs.flush();
      this.observer.afterTurn(now, isLive);
      if (waiting.length === 0) continue;
      // Read after the flush, since time spent on a slow consumer is not an input's silence.
      const listeningSince = this.host.now();
      for (const { live, port } of waiting) {
        if (live) port.state.quietSince = Math.min(port.state.quietSince, listeningSince);
      }
      // Even with rows at hand, a waiting pipe is heard only if the event loop gets a turn.
      await this.alarm.sleepUntil(moved ? now : this.nextWakeUp(awaited));
    }
    this.engine.end();
  }

  private refill(now: number): void {
    for (const cursor of this.open) cursor.refill(now);
    const ended = this.open.filter((cursor) => cursor.supply === "ended");
    if (ended.length === 0) return;
    this.open = this.open.filter((cursor) => cursor.supply !== "ended");
    if (this.open.length === 0) return;
    for (const cursor of ended) this.engine.endSource(this.cursors.indexOf(cursor));
  }

  /** Says whether any row went. */
  private pushRows(isRowAwaited: boolean): boolean {
    const ready = this.open.filter((cursor) => cursor.hasRow);
    const unordered = ready.filter((cursor) => !takesTurns(cursor));
    const ordered = isRowAwaited ? [] : ready.filter(takesTurns);
    for (const cursor of unordered) cursor.pushBatch();
    if (ordered.length === 1) ordered[0].pushBatch();
    else if (ordered.length > 1) interleave(ordered);
    return unordered.length + ordered.length > 0;
  }

  private nextWakeUp(awaited: readonly Cursor[]): number {
    const isRowHeld = this.open.some((cursor) => cursor.hasRow);
    return Math.min(
      this.engine.nextWakeUp,
      this.observer.nextWakeUp,
      ...(isRowHeld ? awaited.map(givenUpAt) : []),
    );
  }
}

/** On a live processing-time source a row's time is its arrival, so it must not be held. */
function takesTurns(cursor: Cursor): boolean {
  return !(cursor.live && cursor.source.time === "processing");
}

function givenUpAt(cursor: Cursor): number {
  return cursor.live ? cursor.port.state.quietSince + PATIENCE : Infinity;
}

/** Pushes the earliest row again and again, until one batch is used up. */
function interleave(cursors: readonly Cursor[]): void {
  const times = cursors.map((cursor) => cursor.nextTime());
  for (;;) {
    let earliest = 0;
    for (let index = 1; index < times.length; index++) {
      if (times[index] < times[earliest]) earliest = index;
    }
    const cursor = cursors[earliest];
    cursor.pushRow();
    if (!cursor.hasRow) return;
    times[earliest] = cursor.nextTime();
  }
}
