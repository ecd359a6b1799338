import { type Topology, rowsOf, type WindowNode, windowsOf } from "../../engine/job/topology.js";
import { RunFailure } from "../../errors/failures.js";
import type { Host, MemoryUse } from "../host.js";
import { RAISE_HEAP } from "../job-lines.js";
import { warning } from "../messages.js";
import { counted, grouped } from "./number-format.js";

/** Memory is checked after so many turns or milliseconds, whichever come first. */
const FIRST_CHECK = { turns: 48, ms: 50 };
const CHECK_INTERVAL = { turns: 8, ms: 10 };
/** V8 gives up some way below its limit, and a growing table needs room for its copy. */
const NEARLY_FULL = 0.75;
const MAX_WINDOWS_NAMED = 5;

const LESS_STATE = "Use fewer keys, shorter windows, expireAfter, or aggregates that keep no rows";
const FIXES = {
  heap: RAISE_HEAP,
  machine: "or give the job more memory",
};

/** Says which windows hold the state: once when memory runs low, and again if it runs out. */
export class MemoryWatch {
  #turnsLeft = FIRST_CHECK.turns;
  #dueAt: number;
  #hasWarned = false;

  constructor(
    private readonly job: string,
    private readonly routes: Topology,
    private readonly host: Host,
  ) {
    this.#dueAt = host.now() + FIRST_CHECK.ms;
  }

  /** Returns the warning to print, if any. Throws if the heap is exhausted. */
  check(now: number): string {
    if (--this.#turnsLeft > 0 && now < this.#dueAt) return "";
    this.#turnsLeft = CHECK_INTERVAL.turns;
    this.#dueAt = now + CHECK_INTERVAL.ms;
    const uses = this.host.memory?.() ?? [];
    const exhausted = uses.find(({ isExhausted }) => isExhausted);
    if (exhausted) throw this.#failure(exhausted);
    const full = uses.find(({ used, limit }) => used > NEARLY_FULL * limit);
    if (!full || this.#hasWarned) return "";
    this.#hasWarned = true;
    return this.#warning(full);
  }

  #warning({ kind, used, limit }: MemoryUse): string {
    const space = kind === "heap" ? "the heap's" : "the machine's";
    return warning(
      this.job,
      "memory-low",
      `the job uses ${mebibytes(used)} of ${space} ${mebibytes(limit)} MiB, and may run out`,
      ...this.#holders().map((holder) => `${describeHolder(holder)}.`),
      `${LESS_STATE}; ${FIXES[kind]}.`,
    );
  }

  #failure({ kind, limit }: MemoryUse): RunFailure {
    const holders = this.#holders();
    const reason = [
      `the job's state has outgrown the heap's ${mebibytes(limit)} MiB`,
      ...holders.map(describeHolder),
    ].join("; ");
    const place = holders.at(0)?.window.place ?? this.job;
    return new RunFailure(place, "out-of-memory", reason, "", `${LESS_STATE}; ${FIXES[kind]}.`);
  }

  /**
   * The stages with the most open windows. If none has any, per-key state in any of them may be to
   * blame.
   */
  #holders(): WindowNode[] {
    const all = windowsOf(this.routes);
    const open = all.filter(({ window }) => window.openWindows > 0);
    return (open.length > 0 ? open : all)
      .sort((one, other) => other.window.openWindows - one.window.openWindows)
      .slice(0, MAX_WINDOWS_NAMED);
  }
}

function describeHolder({ window: { name, place, openWindows }, from }: WindowNode): string {
  return `${name} (${place}) holds ${counted(openWindows, "open window")}, after ${counted(rowsOf(from), "row")}`;
}

function mebibytes(bytes: number): string {
  return grouped(Math.round(bytes / 2 ** 20));
}
