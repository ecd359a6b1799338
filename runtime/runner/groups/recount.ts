import { Engine, type RunnableJob } from "../../engine/job/index.js";
import { countersOf, rowsOf, upstreamOf } from "../../engine/job/topology.js";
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

  /** Sends the epoch's rows up to a step through the stages that do not follow the window again. */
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
    if (this.resultKind !== undefined) this.window.rows = before.results + this.results;
    const [window] = engine.operators;
    const replayed = countersOf(replay.routes);
    countersOf(engine.routes).forEach((counter, at) => {
      const upstream = upstreamOf(engine.routes, counter.from);
      if (upstream.has(window) || upstream.has(window.lateRows)) {
        // What came after the window cannot be done again, but must still add up.
        counter.filtered = Math.min(counter.filtered, rowsOf(counter.from));
      } else {
        counter.rows = before.counters[at].rows + replayed[at].rows;
        counter.filtered = before.counters[at].filtered + replayed[at].filtered;
      }
    });
  }
}

function attempt(push: () => void): void {
  try {
    push();
  } catch {
    // This is the fault that is being reported, if it lay before the window.
  }
}
