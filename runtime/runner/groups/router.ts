import type { ColumnBuffer } from "../../engine/batch/column-buffer.js";
import { flatten } from "../../engine/batch/schema.js";
import type { Engine, RunnableJob, SourceState } from "../../engine/job/index.js";
import type { RowPlace } from "../cursor.js";
import type { Epoch } from "./epoch.js";
import { type EpochWriter, MAX_EPOCH_STEPS } from "./epoch-writer.js";
import { keyColumnsOf } from "./group-hash.js";
import { RowDealer } from "./row-dealer.js";

/** One source's way to the groups. */
interface Route {
  readonly state: SourceState;
  /** How far its watermark stays behind its latest row. */
  readonly lag: number;
  readonly timeColumn: number | undefined;
  readonly dealer: RowDealer;
  /** The rows of its batch that have their steps, and are still to be dealt. */
  cells: ColumnBuffer | undefined;
  first: number;
  end: number;
  /** The files that the epoch's rows came from, each from a step on. */
  files: { readonly step: number; readonly file: string }[];
}

/** Puts the rows of all sources in one order, and works out the watermark that each must meet. */
export class Router {
  /** The window's. */
  watermark = -Infinity;
  maxSteps = 0;
  /** Called for each row that may be late, just after it has become a step. */
  onRowBehind = (): void => {};
  private readonly routes: readonly Route[];
  private readonly allowedLateness: number;
  /** By step. */
  private readonly lines = new Float64Array(MAX_EPOCH_STEPS);

  constructor(
    definition: RunnableJob,
    engine: Engine,
    groups: number,
    private readonly epoch: EpochWriter,
  ) {
    this.allowedLateness = engine.operators[0].allowedLateness;
    this.routes = definition.sources.map(({ readers: { fields } }, source) => {
      const schema = flatten({ type: "record", fields });
      const keys = keyColumnsOf(definition, source).map((column) => schema[column]);
      const { state, timeColumn } = engine.sources[source];
      const lag = (state.rule.outOfOrder ?? 0) + 1;
      const dealer = new RowDealer(schema, keys, groups, epoch);
      return { state, lag, timeColumn, dealer, cells: undefined, first: 0, end: 0, files: [] };
    });
  }

  /** Takes rows of one file from `first` up to `end`. It returns early when the epoch is full. */
  route(source: number, file: string, cells: ColumnBuffer, first: number, end: number): number {
    const { epoch, lines, allowedLateness } = this;
    const route = this.routes[source];
    const { state, lag, timeColumn, files } = route;
    const { steps, rises } = route.dealer;
    const stop = epoch.isOutOfPages ? first : Math.min(end, first + this.maxSteps - epoch.steps);
    if (files.length === 0 || files[files.length - 1].file !== file) {
      files.push({ step: epoch.steps, file });
    }
    if (route.cells === undefined) route.first = first;
    route.cells = cells;
    for (let row = first; row < stop; row++) {
      lines[epoch.steps] = cells.lineOf(row);
      steps[row] = epoch.steps++;
      rises[row] = epoch.rises;
      state.rows++;
      if (timeColumn === undefined) continue;
      const time = cells.numbers[row * cells.width + timeColumn];
      if (time + allowedLateness <= this.watermark) this.onRowBehind();
      else if (state.raise(time - lag)) this.rise();
    }
    return (route.end = Math.max(first, stop));
  }

  /** Must come before the source's batch is replaced. */
  endBatch(source: number): void {
    const route = this.routes[source];
    if (route.cells) route.dealer.deal(route.cells, route.first, route.end);
    route.cells = undefined;
  }

  /** Raises the watermark between two rows, as the end of a source does. */
  raiseTo(watermark: number): void {
    if (!(watermark > this.watermark)) return;
    this.epoch.steps++;
    this.epoch.addRise((this.watermark = watermark));
  }

  closeEpoch(): Epoch {
    this.routes.forEach((_, source) => this.endBatch(source));
    return this.epoch.close(this.routes.map(({ dealer }) => dealer.close()));
  }

  placeOf(source: number, step: number): RowPlace {
    const { file = "" } = this.routes[source].files.findLast((from) => from.step <= step) ?? {};
    return { file, line: this.lines[step] };
  }

  clear(): void {
    this.epoch.clear();
    for (const route of this.routes) route.files = [];
  }

  private rise(): void {
    const { routes } = this;
    let least = Infinity;
    for (let at = 0; at < routes.length; at++) least = Math.min(least, routes[at].state.watermark);
    if (least > this.watermark) this.epoch.addRise((this.watermark = least));
  }
}
