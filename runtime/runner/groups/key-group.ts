import { Engine, type RunnableJob } from "../../engine/job/index.js";
import { Pause } from "../../engine/job/pause.js";
import { countersOf } from "../../engine/job/topology.js";
import { writeLine } from "../../engine/snapshot/value-lines.js";
import type { Progress, SavedEntry } from "../../engine/state/saved-state.js";
import type { Ranks } from "../../engine/timers/ranks.js";
import type { WindowOperator } from "../../engine/windows/window-operator.js";
import type { Encoder } from "../../formats/format.js";
import type { Epoch } from "./epoch.js";
import type { EpochReader, PagePosition } from "./epoch-reader.js";
import { EventLog, FAULT, LATE_ROW, SAVED_ENTRY, TIMER_SET } from "./event-log.js";
import { interceptExits } from "./later-stages.js";
import { writeDouble } from "./row-codec.js";
import type { Tally } from "./tally.js";

/**
 * A pause among rows costs the group its place in the cache, so it gets much room for events. A
 * firing reads its state only once, so it pauses sooner, which saves memory.
 */
const BURSTS_TO_FILL = 8;
const NO_STEP = 2 ** 30 - 1;
/** The rank of what a row does itself. */
const BEFORE_TIMERS = -1;

/** One instance of the job, for a share of the keys. All that it does goes to its `events`. */
export class KeyGroup {
  readonly events = new EventLog();
  /** What the job threw, once `events` ends with a `FAULT`. */
  fault: unknown;
  private readonly engine: Engine;
  private readonly window: WindowOperator<unknown>;
  private readonly ranks: Ranks;
  private epoch!: Epoch;
  /** By source: its next row. */
  private positions: PagePosition[] = [];
  /** How many of the epoch's rises it has passed. */
  private rises = 0;
  private step = 0;
  /** How long `events` was when the watermark last rose, or the group went on after a pause. */
  private burstStart = 0;
  private maxEventBytes = Infinity;

  constructor(
    definition: RunnableJob,
    groups: number,
    private readonly readers: readonly EpochReader[],
    encodersFor: (events: EventLog) => Encoder[],
  ) {
    const { events } = this;
    const receivers = encodersFor(events).map((encoder, output) => (row: unknown) => {
      this.begin(output);
      encoder.write(row);
      events.end();
    });
    this.engine = new Engine(definition, receivers, 0);
    const { clock, operators, sources } = this.engine;
    this.ranks = clock.ranks;
    clock.wantsPause = clock.wantsPauseAtOnce = (): boolean =>
      this.isFull || events.length - this.burstStart > this.maxEventBytes / BURSTS_TO_FILL;
    // A group sees too few rows to know the watermark, so its own rows must raise nothing.
    for (const { state } of sources) state.watermark = Infinity;
    this.window = operators[0] as WindowOperator<unknown>;
    this.window.keys.divideLimits?.(groups);
    this.window.onLateRow = (time): void => {
      this.begin(LATE_ROW);
      writeDouble(events, time);
      events.end();
    };
    const timers = this.window.numberedTimers;
    if (timers) {
      timers.onSet = (): void => {
        this.begin(TIMER_SET);
        events.end();
      };
    }
    const types = definition.partitioning?.passesOn;
    if (types) interceptExits(this.window, types, events, (kind) => this.begin(kind));
  }

  get tally(): Tally {
    const { window, engine } = this;
    const { inNoWindow, neverFired } = window.lost;
    return {
      keys: window.keys.size,
      openWindows: window.openWindows,
      arrival: window.progress.arrival,
      results: window.rows,
      inNoWindow,
      neverFired,
      passed: countersOf(engine.routes).map(({ rows }) => rows),
      filtered: countersOf(engine.routes).map(({ filtered }) => filtered),
    };
  }

  restore({ watermark, arrival }: Progress, entries: readonly SavedEntry[]): void {
    const lost = { late: 0, inNoWindow: 0, neverFired: 0 };
    this.window.restore({ watermark, arrival, rows: 0, lost }, entries);
  }

  renumberTimers(ranks: readonly number[], next: number): void {
    this.window.numberedTimers?.renumber(ranks, next);
  }

  save(): void {
    this.step = 0;
    this.window.snapshot((entry) => {
      this.begin(SAVED_ENTRY);
      writeLine(this.events, entry);
      this.events.end();
    });
  }

  start(epoch: Epoch, number: number, now: number): void {
    this.epoch = epoch;
    this.positions = epoch.firstPages.map((pages) => ({ page: pages[number], row: 0 }));
    this.ranks.at(-Infinity, BEFORE_TIMERS);
    this.rises = 0;
    this.engine.clock.now = now;
  }

  /** Goes on until its events take about `maxEventBytes`. True once the epoch is done. */
  run(maxEventBytes: number): boolean {
    this.maxEventBytes = maxEventBytes;
    try {
      this.engine.sources.forEach((port, source) => port.attach(this.readers[source].rows));
      this.pushRows();
      if (this.isFull) return false;
      this.passRises(this.epoch.watermarks.length);
    } catch (error) {
      if (error instanceof Pause) return false;
      this.fault = error;
      this.begin(FAULT);
      this.events.end();
    }
    return true;
  }

  private get isFull(): boolean {
    return this.events.length > this.maxEventBytes;
  }

  /** Pushes rows in the order of their steps, until none is left or the events are too many. */
  private pushRows(): void {
    const { readers, positions } = this;
    /** By source: the next row of its batch. */
    const indexes = readers.map(() => 0);
    readers.forEach((reader, source) => reader.read(positions[source]));
    while (!this.isFull) {
      let source = -1;
      let step = NO_STEP;
      let nextStep = NO_STEP;
      for (let at = 0; at < readers.length; at++) {
        const own = indexes[at] < readers[at].count ? readers[at].steps[indexes[at]] : NO_STEP;
        nextStep = Math.min(nextStep, Math.max(step, own));
        if (own < step) [source, step] = [at, own];
      }
      if (source < 0) return;
      indexes[source] = this.pushBefore(nextStep, source, indexes[source]);
      if (indexes[source] < readers[source].count) continue;
      readers[source].read(positions[source]);
      indexes[source] = 0;
    }
  }

  /** Pushes the rows of a source's batch that come before a step. Returns the first that is left. */
  private pushBefore(end: number, source: number, first: number): number {
    const { ranks } = this;
    const { rows, count, steps, rises } = this.readers[source];
    const port = this.engine.sources[source];
    const position = this.positions[source];
    const { firstStep } = this.epoch;
    let row = first;
    for (; row < count && steps[row] < end; row++) {
      if (rises[row] !== this.rises) this.passRises(rises[row]);
      this.step = steps[row];
      ranks.next = firstStep + steps[row];
      position.row++;
      port.pushRead(rows.row(row));
    }
    return row;
  }

  /** Passes the rises up to this count. Only those that release a timer are taken one by one. */
  private passRises(count: number): void {
    const { window } = this;
    const { watermarks, riseSteps } = this.epoch;
    while (this.rises < count) {
      const rise = firstReaching(watermarks, this.rises, count - 1, window.nextEventTimer);
      // A pause must come back to this very rise.
      this.rises = rise;
      this.step = riseSteps[rise];
      this.burstStart = this.events.length;
      window.advanceWatermark(watermarks[rise]);
      this.rises++;
    }
    this.ranks.at(-Infinity, BEFORE_TIMERS);
  }

  private begin(kind: number): void {
    this.events.begin(this.step, this.ranks.time, this.ranks.rank, kind);
  }
}

/** The first of the rises from `first` to `last` that reaches a time, or else `last`. */
function firstReaching(
  watermarks: Float64Array,
  first: number,
  last: number,
  time: number,
): number {
  if (watermarks[last] < time) return last;
  let [low, high] = [first, last];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (watermarks[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}
