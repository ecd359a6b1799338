import {
  type Engine,
  JobFault,
  type Partitioning,
  type RunnableJob,
} from "../../engine/job/index.js";
import { Pause } from "../../engine/job/pause.js";
import { countersOf } from "../../engine/job/topology.js";
import type { Progress, SavedEntry, SaveLine } from "../../engine/state/saved-state.js";
import type { WindowOperator } from "../../engine/windows/window-operator.js";
import type { FileSink } from "../../connectors/file/file-sink.js";
import type { DescribedRow } from "../cursor.js";
import { dealEntries } from "./deal-entries.js";
import type { Epoch } from "./epoch.js";
import { EpochWriter, MAX_EPOCH_STEPS } from "./epoch-writer.js";
import { FAULT, LATE_ROW, TIMER_SET } from "./event-log.js";
import { EventMerge } from "./event-merge.js";
import type { Report } from "./group-share.js";
import type { WindowGroups } from "./grouped-window.js";
import { LaterStages } from "./later-stages.js";
import { Postponed } from "./postponed.js";
import { Recount } from "./recount.js";
import { Router } from "./router.js";
import type { Shares } from "./shares.js";
import { carryOver, type Tally } from "./tally.js";
import { TimerRanks } from "./timer-ranks.js";

/** The first epoch is this short, and each may be twice the last, so that results start early. */
const FIRST_EPOCH_STEPS = 16;
/** Below this, the cost of an epoch itself shows. */
const MIN_EPOCH_STEPS = 2 ** 16;
/** A group's state is fetched into the cache once in each epoch, so that should have rows for all. */
const STEPS_PER_KEY = 2;
/** The groups pause when their events take this much for each step that an epoch may have. */
const EVENT_BYTES_PER_STEP = 64;
const MAX_EVENT_BYTES = 48 * 2 ** 20;
/** How long a wait for another thread may keep the event loop from its work. */
const WAIT_MS = 20;
const EVENTS_BETWEEN_PAUSES = 64;

export interface EpochsParts {
  readonly definition: RunnableJob;
  readonly engine: Engine;
  readonly partitioning: Partitioning;
  readonly groups: number;
  readonly shares: Shares;
  /** By output. */
  readonly sinks: readonly (FileSink | undefined)[];
}

/**
 * Runs a job that has been split, an epoch at a time: the router deals rows out, all groups then
 * handle theirs, and their events are merged. Between two epochs, all have reached the same row.
 */
export class Epochs implements WindowGroups {
  readonly router: Router;
  readonly postponed = new Postponed();
  tally: Tally | undefined;
  /** Set once a row has made the job throw. */
  failedRow: DescribedRow | undefined;
  /** True once a flush has failed, and left the groups at different rows. */
  isBroken = false;
  private readonly window: WindowOperator<unknown>;
  private readonly recount: Recount;
  private readonly timers: TimerRanks | undefined;
  private readonly writer: EpochWriter;
  /** The epoch that is being flushed. */
  private epoch: Epoch | undefined;
  /** True from a command until all the groups have reported on it. */
  private isAwaited = false;
  private isRestoring = false;
  private report!: Report;
  /** The merge of that report's events, while it is under way. */
  private events: EventMerge | undefined;
  private readonly later: LaterStages | undefined;

  constructor(private readonly parts: EpochsParts) {
    const { definition, engine, groups } = parts;
    this.window = engine.operators[0] as WindowOperator<unknown>;
    const types = parts.partitioning.passesOn;
    this.later = types && new LaterStages(this.window, engine.operators.slice(1), types);
    this.recount = new Recount(definition, engine, this.window);
    this.timers = this.window.numberedTimers && new TimerRanks(groups);
    this.writer = new EpochWriter(definition.sources.length);
    this.router = new Router(definition, engine, groups, this.writer);
    this.router.maxSteps = FIRST_EPOCH_STEPS;
  }

  get watermark(): number {
    return this.router.watermark;
  }

  get steps(): number {
    return this.writer.steps;
  }

  restore(progress: Progress, entries: readonly SavedEntry[]): void {
    const dealt = dealEntries(entries, this.parts.partitioning.key, this.parts.groups);
    this.router.watermark = progress.watermark;
    this.writer.firstStep = entries.length;
    this.send({ kind: "restore", progress, entries: dealt });
    this.isRestoring = true;
  }

  advanceWatermark(watermark: number): void {
    if (this.epoch) this.flush();
    // A checkpoint may have been taken while a later window was behind the first.
    if (this.steps === 0) this.later?.advanceWatermark(this.watermark);
    this.router.raiseTo(watermark);
  }

  finish(): void {
    this.advanceWatermark(Infinity);
    this.flush();
  }

  /** Brings the groups up to the last row. It may throw a `Pause`, and must then be called again. */
  flush(): void {
    try {
      this.awaitReport();
      if (this.isRestoring) this.rankRestoredTimers();
      if (!this.epoch && this.steps > 0) this.startEpoch();
      while (this.epoch) this.mergeEvents(this.epoch);
    } catch (error) {
      this.isBroken = !(error instanceof Pause);
      throw error;
    }
  }

  /** Has the groups encode their state for `save`, which can follow once `flush` has returned. */
  prepareSave(): void {
    this.send({ kind: "save", timers: this.timers?.takeRenumbering() });
  }

  save(saveLine: SaveLine): void {
    for (const events = new EventMerge(this.report.groups); events.hasEvent; events.next()) {
      saveLine(events.view, events.start, events.length);
    }
  }

  private get room(): number {
    const bytes = Math.min(MAX_EVENT_BYTES, EVENT_BYTES_PER_STEP * this.router.maxSteps);
    return bytes / this.parts.groups;
  }

  private rankRestoredTimers(): void {
    for (const events = new EventMerge(this.report.groups); events.hasEvent; events.next()) {
      this.timers?.add(events.group);
    }
    this.isRestoring = false;
  }

  private startEpoch(): void {
    const epoch = (this.epoch = this.router.closeEpoch());
    this.later?.startEpoch();
    this.recount.startEpoch();
    this.send({
      kind: "start",
      timers: this.timers?.takeRenumbering(),
      epoch,
      now: this.parts.engine.clock.now,
      room: this.room,
    });
  }

  private send(command: Parameters<Shares["run"]>[0]): void {
    this.isAwaited = true;
    this.parts.shares.run(command);
  }

  private awaitReport(): void {
    if (!this.isAwaited) return;
    const report = this.parts.shares.report(WAIT_MS);
    if (!report) throw new Pause(undefined);
    this.isAwaited = false;
    carryOver(this.tally, report.tally, this.window, countersOf(this.parts.engine.routes));
    this.report = report;
    this.tally = report.tally;
  }

  /** Passes on the events that the groups have so far, and then has them go on, or ends the epoch. */
  private mergeEvents(epoch: Epoch): void {
    this.awaitReport();
    const events = (this.events ??= new EventMerge(this.report.groups, this.timers));
    this.passOn(events, epoch);
    this.events = undefined;
    if (events.isComplete) return this.endEpoch();
    this.send({ kind: "continue", merged: events.merged, room: this.room });
    if (this.parts.engine.clock.wantsPause?.(Infinity)) throw new Pause(undefined);
  }

  private passOn(events: EventMerge, epoch: Epoch): void {
    const { later, recount } = this;
    const { sinks } = this.parts;
    try {
      for (let count = 1; events.hasEvent; events.next(), count++) {
        if (count % EVENTS_BETWEEN_PAUSES === 0 && sinks.some((sink) => sink?.isBacklogged)) {
          throw new Pause(undefined);
        }
        const { kind, view, start } = events;
        later?.advanceTo(events.step, epoch);
        if (kind === recount.resultKind) recount.results++;
        if (kind >= 0) sinks[kind]?.writeEncoded(view, start, events.length);
        else if (kind === TIMER_SET) this.timers?.add(events.group);
        else if (kind === LATE_ROW) this.countLateRow(events.step, view.getFloat64(start, true));
        else if (kind === FAULT) throw this.faultOf(events.group);
        else later?.push(kind, view, start);
      }
      if (events.isComplete) later?.advanceTo(Infinity, epoch);
    } catch (error) {
      // The groups are ahead of a later window that pauses, so no snapshot can be taken.
      if (error instanceof Pause) throw new Pause(undefined);
      this.stopAt(later?.step ?? events.step, epoch);
      throw error;
    }
  }

  private endEpoch(): void {
    const { router } = this;
    const wanted = Math.max(MIN_EPOCH_STEPS, STEPS_PER_KEY * this.report.tally.keys);
    router.maxSteps = Math.min(2 * router.maxSteps, wanted, MAX_EPOCH_STEPS);
    router.clear();
    this.postponed.runUpTo(Infinity);
    this.postponed.clear();
    this.epoch = undefined;
  }

  private countLateRow(step: number, time: number): void {
    const { window } = this;
    window.lateRows.rows = ++window.lost.late;
    this.postponed.recordLateRow(step, time);
  }

  private faultOf(group: number): JobFault {
    const { place = "", code = "", reason = "" } = this.report.groups[group].fault ?? {};
    return new JobFault(place, code, reason);
  }

  private stopAt(step: number, epoch: Epoch): void {
    const { readers } = this.parts.shares;
    this.recount.stopAt(step, epoch, readers);
    readers.forEach((reader, source) =>
      reader.forEachRow(epoch.firstPages[source], (row, own) => {
        if (own !== step) return;
        this.failedRow = {
          ...this.router.placeOf(source, step),
          fields: reader.rows.describe(row),
        };
      }),
    );
    this.postponed.runUpTo(step);
  }
}
