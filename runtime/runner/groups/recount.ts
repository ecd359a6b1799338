import { Engine, type RunnableJob } from "../../engine/job/index.js";
import { countersOf, upstreamOf, windowsOf } from "../../engine/job/topology.js";
import type { Epoch } from "./epoch.js";
import type { EpochReader } from "./epoch-reader.js";
import { RESULT } from "./event-log.js";

/**
 * When a row makes a split job fail, other groups have gone past it. This takes the counts of rows
 * back to that row, so that the messages are those of a job that was never split.
 */
export class Recount {
  /** The window's results that the epoch's merge has passed on. */
  results = 0;
  /** The kind of event that each result gives. Undefined if a filter or a `flatMap` comes between. */
  readonly resultKind: number | undefined;
  private before = { results: 0, counters: [] as { rows: number; filtered: number }[] };

  constructor(
    private readonly definition: RunnableJob,
    private readonly engine: Engine,
    private readonly window: { rows: number },
  ) {
    const output = engine.routes.outputs.findIndex(
      (edges) => edges.length === 1 && edges[0] === window,
    );
    this.resultKind = engine.operators.length > 1 ? RESULT : output < 0 ? undefined : output;
  }

  startEpoch(): void {
    const counters = countersOf(this.engine.routes).map(({ rows, filtered }) => ({
      rows,
      filtered,
    }));
    this.before = { results: this.window.rows, counters };
    this.results = 0;
  }

  /** Sends the epoch's rows up to a step through the stages before the window again. */
  stopAt(step: number, epoch: Epoch, readers: readonly EpochReader[]): void {
    const { definition, engine, before } = this;
    const replay = new Engine(
      definition,
      definition.outputs.map(() => () => {}),
      0,
    );
    Object.assign(replay.operators[0], { push() {} });
    replay.sources.forEach((port, source) => {
      const { rows } = readers[source];
      port.state.watermark = Infinity;
      port.attach(rows);
      readers[source].forEachRow(epoch.firstPages[source], (row, own) => {
        if (own > step) engine.sources[source].state.rows--;
        else attempt(() => port.pushRead(rows.row(row)));
      });
    });
    const upstream = upstreamOf(engine.routes, windowsOf(engine.routes)[0].from);
    const replayed = countersOf(replay.routes);
    countersOf(engine.routes).forEach((counter, at) => {
      if (!upstream.has(counter)) return;
      counter.rows = before.counters[at].rows + replayed[at].rows;
      counter.filtered = before.counters[at].filtered + replayed[at].filtered;
    });
    if (this.resultKind !== undefined) this.window.rows = before.results + this.results;
  }
}

function attempt(push: () => void): void {
  try {
    push();
  } catch {
    // This is the fault that is being reported, if it lay before the window.
  }
}
