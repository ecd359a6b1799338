import { type Routes, rowsOf, windowsOf } from "../../core/routes.js";
import type { Host, MemoryUse } from "../host.js";
import { warning } from "../messages.js";
import { counted, grouped } from "./words.js";

/** So a small run never looks, and a large one once for every few megabytes of input. */
const TURNS_BEFORE_LOOKING = 48;
const TURNS_BETWEEN_LOOKS = 8;
/** V8 gives up some way below its limit, and a growing table needs room for its copy. */
const NEARLY_FULL = 0.75;
const MOST_WINDOWS_NAMED = 5;

const FIXES = {
  heap: "node --max-old-space-size=MEBIBYTES raises the limit",
  machine: "or give the job more memory",
};

/** Says once which windows hold the state, while there is still memory to say it with. */
export class MemoryWatch {
  #turnsLeft = TURNS_BEFORE_LOOKING;

  constructor(
    private readonly job: string,
    private readonly routes: Routes,
    private readonly host: Host,
  ) {}

  /** Gives what there is to say. */
  look(): string {
    if (--this.#turnsLeft > 0) return "";
    const full = this.host.memory?.().find(({ used, limit }) => used > NEARLY_FULL * limit);
    this.#turnsLeft = full ? Infinity : TURNS_BETWEEN_LOOKS;
    return full ? this.#describe(full) : "";
  }

  #describe({ kind, used, limit }: MemoryUse): string {
    const [usedText, limitText] = [used, limit].map((bytes) =>
      grouped(Math.round(bytes / 2 ** 20)),
    );
    const space = kind === "heap" ? "the heap's" : "the machine's";
    const holders = windowsOf(this.routes)
      .filter(({ window }) => window.openWindows > 0)
      .sort((one, other) => other.window.openWindows - one.window.openWindows)
      .slice(0, MOST_WINDOWS_NAMED)
      .map(
        ({ window: { name, place, openWindows }, from }) =>
          `${name} (${place}) holds ${counted(openWindows, "open window")}, after ${counted(rowsOf(from), "row")}.`,
      );
    return warning(
      this.job,
      "memory-low",
      `the job uses ${usedText} of ${space} ${limitText} MiB, and may crash`,
      ...holders,
      `Use fewer keys, shorter windows, expireAfter, or aggregates that keep no rows; ${FIXES[kind]}.`,
    );
  }
}
