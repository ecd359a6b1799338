import { SILENT_INPUT_TIMEOUT_MS } from "../engine/job/feed.js";
import type { Engine } from "../engine/job/index.js";
import { Pause } from "../engine/job/pause.js";
import type { Alarm } from "./alarm.js";
import type { Checkpoints } from "./checkpoint/checkpoints.js";
import { type Cursor, ROWS_BETWEEN_CLOCK_READINGS } from "./cursor.js";
import type { KeyGroups } from "./groups/key-groups.js";
import type { Host } from "./host.js";
import type { Interruption } from "./interruption.js";
import type { OldOutputs } from "./old-outputs.js";
import type { Outputs } from "./outputs.js";
import { WinnerTree } from "./winner-tree.js";

/** How long a busy job may keep the event loop from handling signals and requests. */
const MAX_TURN_MS = 50;
const MIN_ROWS_FOR_LONG_TURNS = 100_000;
const BATCHES_PER_TURN = 8;
/** Reading the clock costs about as much as a firing. */
const FIRINGS_BETWEEN_CLOCK_READINGS = 64;

/** Looks at the job between two turns. */
export interface Observer {
  afterTurn(now: number, isLive: boolean): void;
  /** When it wants a turn even if nothing else happens, or Infinity. */
  readonly nextWakeUp: number;
}

export interface SchedulerParts {
  readonly engine: Engine;
  readonly groups: KeyGroups | undefined;
  /** In the order of the job's sources. */
  readonly cursors: readonly Cursor[];
  readonly outputs: Outputs;
  readonly oldOutputs: OldOutputs;
  readonly alarm: Alarm;
  readonly host: Host;
  readonly observer: Observer;
  readonly interruption: Interruption;
  readonly checkpoints: Checkpoints | undefined;
}

/**
 * Decides which source's rows go next, and when to sleep. It works in turns: each pushes about one
 * batch from each source. Between two turns no row is half processed, so the job can be observed.
 */
export class Scheduler {
  private open: readonly Cursor[];
  /** Set while a burst of firings is unfinished. */
  private pause: Pause | undefined;
  private turnStart = 0;
  private firings = 0;

  constructor(private readonly parts: SchedulerParts) {
    this.open = parts.cursors.filter((cursor) => !cursor.hasEnded);
    parts.engine.clock.wantsPause = (firings): boolean => {
      if ((this.firings += firings) < FIRINGS_BETWEEN_CLOCK_READINGS) return false;
      this.firings = 0;
      return this.isTurnOver();
    };
  }

  private readonly isTurnOver = (): boolean =>
    Math.abs(this.parts.host.now() - this.turnStart) >= MAX_TURN_MS;

  get allowsCheckpoint(): boolean {
    return this.pause?.allowsSnapshot ?? true;
  }

  /** False if a signal stopped it first. */
  async runToEnd(): Promise<boolean> {
    const { alarm, host, interruption } = this.parts;
    while (!interruption.signal) {
      this.turnStart = host.now();
      try {
        return this.catchUp() || (await this.takeTurns());
      } catch (error) {
        if (!(error instanceof Pause)) throw error;
        this.pause = error;
      }
      await this.endTurn(host.now());
      await alarm.sleepUntil(-Infinity);
    }
    return false;
  }

  /** Finishes a paused burst of firings, perhaps from a checkpoint. True if the job has ended. */
  private catchUp(): boolean {
    const { engine, cursors } = this.parts;
    this.pause = undefined;
    engine.catchUp();
    return this.endSources(cursors.filter((cursor) => cursor.hasEnded));
  }

  private async takeTurns(): Promise<boolean> {
    const { engine, groups, alarm, host, interruption } = this.parts;
    let yieldedAt = this.turnStart;
    while (!interruption.signal) {
      if (groups?.isDue()) await groups.split();
      const now = (this.turnStart = host.now());
      engine.advanceClock(now);
      this.pushExtraBatches(now);
      this.refill(now);
      const ended = this.open.filter((cursor) => cursor.status === "ended");
      if (ended.some((cursor) => !cursor.readsOnlyFiles)) {
        // Ctrl-C also ends the program that feeds a pipe, which must not pass for the input's end.
        await interruption.handlePendingSignal();
        if (interruption.signal) break;
      }
      if (ended.length > 0 && this.endSources(ended)) return true;
      const waiting = this.open.filter((cursor) => cursor.status === "waiting");
      const awaited = waiting.filter((cursor) => takesTurns(cursor) && now < timesOutAt(cursor));
      const moved = this.pushRows(awaited.length > 0);
      this.passPartitionWatermarks(now);
      engine.passIdleSources();
      const hasWaited = await this.endTurn(now);
      // A wake-up that arrived while we were waiting would be lost, so check the inputs again.
      const mayHaveNews = moved || hasWaited;
      if (waiting.length === 0 && Math.abs(now - yieldedAt) < MAX_TURN_MS) continue;
      // Read after the flush, since time spent on a slow consumer is not an input's silence.
      yieldedAt = host.now();
      for (const { isQuiet, port } of waiting) {
        port.state.quietSince = isQuiet ? Math.min(port.state.quietSince, yieldedAt) : Infinity;
      }
      // Yield even if there are rows to push, or a pipe that is waiting would never be read.
      const mustGoOn = mayHaveNews || ended.length > 0 || waiting.length === 0;
      await alarm.sleepUntil(mustGoOn ? -Infinity : this.nextWakeUp(awaited));
    }
    return false;
  }

  /** Says whether it had to wait, for an output or a checkpoint. */
  private async endTurn(now: number): Promise<boolean> {
    const { outputs, oldOutputs, observer, interruption, checkpoints } = this.parts;
    const isLive = this.open.some((cursor) => cursor.live);
    oldOutputs.replaceIfUnderWay();
    if (isLive) outputs.flush();
    observer.afterTurn(now, isLive);
    const busy = outputs.whenReady();
    if (busy) await interruption.waitFor(busy, 0);
    const isDue = checkpoints && (now >= checkpoints.dueAt || outputs.wantsCheckpoint);
    if (!isDue || interruption.signal || !this.allowsCheckpoint) return busy !== undefined;
    this.parts.groups?.flush();
    await checkpoints.take();
    return true;
  }

  /**
   * A turn costs as much as a few dozen rows, so a single long file gets several batches in each.
   */
  private pushExtraBatches(now: number): void {
    const [cursor] = this.open;
    if (
      this.open.length !== 1 ||
      !cursor.readsOnlyFiles ||
      cursor.port.state.rows < MIN_ROWS_FOR_LONG_TURNS
    )
      return;
    for (let batches = 1; batches < BATCHES_PER_TURN; batches++) {
      cursor.refill(now);
      if (!cursor.hasRow) return;
      cursor.pushBatch(this.isTurnOver);
      if (cursor.hasRow) return;
    }
  }

  /** Files wait for one another, so that the order of their bad rows depends on the rows alone. */
  private refill(now: number): void {
    let isFileAwaited = false;
    for (const cursor of this.open) {
      if (cursor.readsOnlyFiles && isFileAwaited) continue;
      cursor.refill(now);
      isFileAwaited ||= cursor.readsOnlyFiles && cursor.status === "waiting";
    }
  }

  /** Returns true if no source is left open. */
  private endSources(ended: readonly Cursor[]): boolean {
    const { engine, cursors } = this.parts;
    for (const cursor of ended) cursor.end();
    this.open = this.open.filter((cursor) => !cursor.hasEnded);
    if (this.open.length === 0) engine.end();
    else for (const cursor of ended) engine.endSource(cursors.indexOf(cursor));
    return this.open.length === 0;
  }

  private passPartitionWatermarks(now: number): void {
    const { engine, cursors } = this.parts;
    for (const cursor of this.open) {
      const own = cursor.hasRow ? undefined : cursor.partitionWatermarks;
      if (own) engine.advanceWatermark(cursors.indexOf(cursor), own.between(now));
    }
  }

  /** Returns true if any row was pushed. */
  private pushRows(isRowAwaited: boolean): boolean {
    const ready = this.open.filter((cursor) => cursor.hasRow);
    const unordered = ready.filter((cursor) => !takesTurns(cursor));
    const ordered = isRowAwaited ? [] : ready.filter(takesTurns);
    for (const cursor of unordered) cursor.pushBatch(this.isTurnOver);
    if (ordered.length === 1) ordered[0].pushBatch(this.isTurnOver);
    else if (ordered.length > 1) interleave(ordered, this.isTurnOver);
    return unordered.length + ordered.length > 0;
  }

  private nextWakeUp(awaited: readonly Cursor[]): number {
    const isRowHeld = this.open.some((cursor) => cursor.hasRow);
    return Math.min(
      this.parts.engine.nextWakeUp,
      this.parts.observer.nextWakeUp,
      this.parts.checkpoints?.dueAt ?? Infinity,
      ...(isRowHeld ? awaited.map(timesOutAt) : []),
    );
  }
}

/** On a live processing-time source a row's time is its arrival, so it must not be held. */
function takesTurns(cursor: Cursor): boolean {
  return !(cursor.live && cursor.source.time === "processing");
}

function timesOutAt(cursor: Cursor): number {
  return cursor.live ? cursor.port.state.quietSince + SILENT_INPUT_TIMEOUT_MS : Infinity;
}

/** Pushes the earliest row again and again, until one batch is used up or the turn is over. */
function interleave(cursors: readonly Cursor[], isTurnOver: () => boolean): void {
  const tree = new WinnerTree(cursors.map((cursor) => cursor.nextTime()));
  for (let rows = 1; ; rows++) {
    const cursor = cursors[tree.winner];
    cursor.pushRow();
    if (!cursor.hasRow || (rows % ROWS_BETWEEN_CLOCK_READINGS === 0 && isTurnOver())) return;
    tree.advance(cursor.nextTime());
  }
}
