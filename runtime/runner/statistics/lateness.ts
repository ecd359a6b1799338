// Works out from a window's late rows why they were late, in constant memory.
import {
  type Topology,
  upstreamOf,
  type WindowNode,
  windowsOf,
} from "../../engine/job/topology.js";
import { describeDuration, describeTime } from "../../engine/job/time-text.js";
import type { SourceProgress } from "../../engine/job/source-state.js";
import { describePlace } from "../../connectors/connector.js";
import type { Cursor, RowPlace } from "../cursor.js";
import { grouped } from "./number-format.js";

/** Fewer late rows than this show no pattern. */
const MIN_ROWS_FOR_A_PATTERN = 3;
/** A jump this long is a wrong date, however few rows it made late. */
const YEAR = 365 * 86_400_000;
const NEARLY_ALL = 0.9;
const ROUND_DURATIONS = [86_400_000, 3_600_000, 60_000, 1000, 1];

export type LateRowRecorder = (time: number) => void;

/** A row that raised the watermark, and the rows that were late only because it did. */
interface TimeJump {
  readonly row: number;
  readonly place: RowPlace | undefined;
  readonly time: number;
  /** How far its time lies ahead of both the earlier rows and the first late one. */
  readonly distance: number;
  blamed: number;
}

/** The late rows that one source sent to one window. */
class LateRows {
  count = 0;
  rises = 0;
  falls = 0;
  /** True once a row has gone back over most of the time that the source had covered. */
  wentFarBack = false;
  worstJump: TimeJump | undefined;
  /** The recorder that was made last, and the watermarks that it is for. */
  last: { watermark: number; sourceWatermark?: number; record: LateRowRecorder } | undefined;
  private jump: TimeJump | undefined;
  private lastTime = NaN;

  constructor(readonly cursor: Cursor) {}

  /** `source` and `place` are the cursor's progress and its `watermarkRow` when the row came. */
  add(
    time: number,
    allowedLateness: number,
    source: SourceProgress,
    place: RowPlace | undefined,
  ): void {
    const { cursor } = this;
    const { watermark, formerWatermark, rowsAtRise } = source;
    const lag = (cursor.port.state.rule.outOfOrder ?? 0) + 1;
    const latest = watermark + lag;
    this.count++;
    if (time > this.lastTime) this.rises++;
    else if (time < this.lastTime) this.falls++;
    this.lastTime = time;
    this.wentFarBack ||= 2 * (latest - time) >= latest - (cursor.firstTime ?? time);
    if (time + allowedLateness <= formerWatermark) return;
    if (this.jump?.row !== rowsAtRise) {
      const distance = latest - Math.max(formerWatermark + lag, time);
      this.jump = {
        row: rowsAtRise,
        place,
        time: latest,
        distance,
        blamed: 0,
      };
    }
    if (++this.jump.blamed > (this.worstJump?.blamed ?? 0)) this.worstJump = this.jump;
  }
}

export class Lateness {
  /** How much further the watermark would have had to lag for no row to be late. */
  shortfall = 0;
  private readonly bySource: readonly LateRows[];
  private readonly isChained: boolean;

  constructor(
    readonly node: WindowNode,
    topology: Topology,
    cursors: readonly Cursor[],
  ) {
    const { window, from } = node;
    const upstream = upstreamOf(topology, from);
    this.isChained = windowsOf(topology).some(
      (other) => upstream.has(other.window) || upstream.has(other.window.lateRows),
    );
    this.bySource = cursors
      .filter(({ port }) => upstream.has(port.state))
      .map((cursor) => new LateRows(cursor));
    if (!window.keepsLateRows) window.onLateRow = (time): void => this.recorder()(time);
  }

  /** The likely cause, then the setting that is sure to keep every row. */
  advice(): string[] {
    const { window } = this.node;
    const idle = this.bySource.find(({ cursor }) => cursor.port.state.wasMovedWhileIdle);
    if (idle) {
      const { name } = idle.cursor.source;
      return [`Time went on while ${name} was idle: raise idleAfter, or add allowedLateness.`];
    }
    if (!(this.shortfall > 0 && this.shortfall < Infinity)) return [];
    const settings = this.bySource.map(({ cursor: { port, source } }) => {
      const { outOfOrder } = port.state.rule;
      if (outOfOrder === undefined || this.isChained) return undefined;
      const value = `outOfOrder: ${describeDuration(outOfOrder + this.shortfall)}`;
      return this.bySource.length === 1 ? value : `${value} on ${source.name}`;
    });
    const setting = settings.includes(undefined)
      ? `allowedLateness ${describeDuration(window.allowedLateness + this.shortfall)}`
      : settings.join(" and ");
    const cause = this.isChained ? undefined : this.cause();
    const them = window.lost.late === 1 ? "it" : "them all";
    return [...(cause ? [cause] : []), `${setting} would have kept ${them}.`];
  }

  /** Notes how far time has come, and returns a way to record the row in hand as late. */
  recorder(): LateRowRecorder {
    const { watermark, allowedLateness } = this.node.window;
    const lateRows = this.bySource.find(({ cursor }) => cursor.isPushing);
    const source = lateRows?.cursor.port.state.progress;
    // Until a watermark rises, all of a source's late rows are recorded alike.
    const last = lateRows?.last;
    if (last?.watermark === watermark && last.sourceWatermark === source?.watermark)
      return last.record;
    const place = lateRows?.cursor.watermarkRow;
    const record: LateRowRecorder = (time) => {
      this.shortfall = Math.max(this.shortfall, watermark + 1 - time - allowedLateness);
      if (source) lateRows?.add(time, allowedLateness, source, place);
    };
    if (lateRows) lateRows.last = { watermark, sourceWatermark: source?.watermark, record };
    return record;
  }

  private cause(): string | undefined {
    const lateRows = this.bySource.reduce((most, next) => (next.count > most.count ? next : most));
    const { count, rises, falls, worstJump, cursor } = lateRows;
    if (count < MIN_ROWS_FOR_A_PATTERN) {
      return worstJump?.place && worstJump.distance >= YEAR ? describeJump(worstJump) : undefined;
    }
    const input = this.bySource.length === 1 ? "The input" : `The input of ${cursor.source.name}`;
    if (lateRows.wentFarBack && falls > NEARLY_ALL * (rises + falls)) {
      return `${input} runs newest first: use --sort.`;
    }
    if (worstJump?.place && this.explainsMost(worstJump, lateRows)) return describeJump(worstJump);
    if (!lateRows.wentFarBack) return undefined;
    return rises >= NEARLY_ALL * (rises + falls)
      ? `${input} starts again at an earlier time, as when it is grouped by key: use --sort.`
      : `${input} is not in time order: use --sort.`;
  }

  /**
   * Whether one row with a wrong time is the likely cause. In shuffled input one row can also make
   * many late, but their times then do not mostly rise.
   */
  private explainsMost({ blamed }: TimeJump, { count, rises, falls }: LateRows): boolean {
    const isOrderly = rises >= 2 * falls;
    if (blamed < MIN_ROWS_FOR_A_PATTERN) return false;
    return blamed >= NEARLY_ALL * count || (isOrderly && 3 * blamed >= count);
  }
}

function describeJump({ place, time, distance, blamed }: TimeJump): string {
  const maxAhead = ROUND_DURATIONS.find((duration) => 2 * duration <= distance) ?? 1;
  return (
    `The row at ${describePlace(place?.file, place?.line)} moved time ahead to ${describeTime(time)}, which made ` +
    `${grouped(blamed)} of them late: add maxAhead: ${describeDuration(maxAhead)} to eventTime, ` +
    "and use --bad-rows."
  );
}
