import { countRows, type Counts } from "../../engine/job/counts.js";
import type { Engine, RunnableJob } from "../../engine/job/index.js";
import { rowsOf } from "../../engine/job/topology.js";
import type { Host } from "../host.js";
import { lines } from "../messages.js";
import type { OpenSource } from "../open-source.js";
import type { Observer } from "../scheduler.js";
import type { BadRows } from "./bad-rows.js";
import { Lateness, type LateRowRecorder } from "./lateness.js";
import { watchGaps } from "./long-gaps.js";
import { MemoryWatch } from "./memory-watch.js";
import {
  describeAbsentField,
  describeBadRows,
  describeLostRows,
  describeNoOutput,
  summarize,
  sumOf,
} from "./report.js";
import { StallWatch } from "./stall-watch.js";
import type { StatusLine } from "./status-line.js";
import { counted, grouped } from "./number-format.js";

/** `stopped` means that nobody read the outputs any more, and `interrupted` that a signal came. */
export type Outcome = "done" | "failed" | "stopped" | "interrupted";

const STATS_VERSION = 1;
const PROGRESS_INTERVAL_MS = 250;

/** Watches a run between its turns, and reports what became of the rows. */
export class Statistics implements Observer {
  /** By stage. */
  readonly #lateness: readonly (Lateness | undefined)[];
  readonly #stalls: StallWatch;
  readonly #memory: MemoryWatch;
  readonly #isTerminal: boolean;
  readonly #start: number;
  #progressAt: number;
  #isProgressStale = false;

  constructor(
    private readonly definition: RunnableJob,
    private readonly engine: Engine,
    private readonly sources: readonly OpenSource[],
    private readonly badRows: BadRows,
    private readonly status: StatusLine,
    private readonly host: Host,
  ) {
    const { routes } = engine;
    const cursors = sources.map(({ cursor }) => cursor);
    this.#lateness = routes.stages.map((stage) =>
      "window" in stage ? new Lateness(stage, routes, cursors) : undefined,
    );
    this.#stalls = new StallWatch(engine, cursors);
    watchGaps(engine.operators, cursors, (text) => status.say(text));
    this.#memory = new MemoryWatch(definition.name, routes, host);
    this.#isTerminal = host.isErrorTerminal?.() ?? false;
    this.#start = host.now();
    const showsProgress = this.#isTerminal && !host.isOutputPiped?.();
    this.#progressAt = showsProgress ? this.#start + PROGRESS_INTERVAL_MS : Infinity;
  }

  get nextWakeUp(): number {
    return Math.min(this.#stalls.dueAt, this.#isProgressStale ? this.#progressAt : Infinity);
  }

  get rowsRead(): number {
    return sumOf(this.counts().sources, "read");
  }

  /** For key groups, which tell of the first window's late rows only after the rows have passed. */
  get lateRowRecorder(): (() => LateRowRecorder) | undefined {
    const lateness = this.#lateness.find((one) => one !== undefined);
    return lateness?.node.window.keepsLateRows === false ? () => lateness.recorder() : undefined;
  }

  /** By window. Without these, advice after a resumed run would overlook the earlier late rows. */
  get shortfalls(): Record<string, number> {
    const late = this.#lateness.filter((one) => one !== undefined);
    return Object.fromEntries(late.map((one) => [one.node.window.name, one.shortfall]));
  }

  set shortfalls(saved: Record<string, number>) {
    for (const one of this.#lateness) if (one) one.shortfall = saved[one.node.window.name] ?? 0;
  }

  afterTurn(now: number, isLive: boolean): void {
    if (isLive) this.badRows.flush();
    else this.#stalls.dueAt = Infinity;
    const messages = this.#memory.check(now) + (isLive ? this.#stalls.check(now) : "");
    if (messages !== "") this.status.say(messages);
    this.#isProgressStale = now < this.#progressAt;
    if (this.#isProgressStale) return;
    this.#progressAt = now + PROGRESS_INTERVAL_MS;
    this.#showProgress();
  }

  stats(outcome: Outcome): string {
    const stats = { version: STATS_VERSION, job: this.definition.name, outcome, ...this.counts() };
    return `${JSON.stringify(stats, undefined, 2)}\n`;
  }

  warnings(outcome: Outcome): string {
    const { name } = this.definition;
    const counts = this.counts();
    return [
      ...this.sources.flatMap(({ cursor, inputs }) =>
        (outcome === "done" ? (inputs.absentFields ?? []) : []).map((absent) =>
          describeAbsentField(name, cursor.source.name, absent),
        ),
      ),
      describeBadRows(name, counts, this.badRows),
      ...counts.stages.map((stage, at) =>
        describeLostRows(stage, this.#lateness[at]?.advice() ?? []),
      ),
      outcome === "done" ? describeNoOutput(counts) : "",
    ].join("");
  }

  /** Empty unless standard error is a terminal. */
  summary(): string {
    if (!this.#isTerminal) return "";
    const seconds = ((this.host.now() - this.#start) / 1000).toFixed(1);
    return lines(`${this.definition.name}: ${summarize(this.counts())}, in ${seconds}s`);
  }

  counts(): Counts {
    return countRows(this.definition, this.engine, this.badRows.counts);
  }

  /** Short enough for any terminal, since a line that wraps cannot be erased. */
  #showProgress(): void {
    const read = this.rowsRead;
    if (read === 0) return;
    const inputs = this.sources.map((source) => source.inputs);
    const done = Math.floor((100 * sumOf(inputs, "bytesRead")) / sumOf(inputs, "size"));
    const percent = inputs.every(({ size }) => size > 0) && done < 100 ? `${done}%, ` : "";
    const written = grouped(rowsOf(this.engine.routes.outputs.flat()));
    this.status.show(`${percent}${counted(read, "row")} read, ${written} written`);
  }
}
