import { CALENDAR_UNIT } from "./assigners.js";
import type { Draft } from "./draft.js";

export const FIELDS =
  "k: string, g: int, tag: string?, on: bool, at: timestamp(unit: milliseconds), n: int, x: float?, id: int";

export type InputRow = {
  k: string;
  g: number;
  tag: string | null;
  on: boolean;
  at: number;
  n: number;
  x: number | null;
  /** The row's position in its source. */
  id: number;
};

/** A row for a source, or a new reading of the clock, which starts at 0. */
export type Step = { source: string; row: InputRow } | { clock: number };

const NAMES = ["a", "b", "A", "温度", 'x,"y"', "a key that is longer than most"];
/** Days before clocks change, in the north and the south, and before a year's end. */
const SEASONS = ["2024-03-08", "2024-03-29", "2024-04-04", "2024-10-25", "1969-12-28"];

export function randomOrigin(draft: Draft): number {
  if (draft.unit === CALENDAR_UNIT) return Date.parse(draft.pick(SEASONS));
  return draft.pick([0, -20 * draft.unit, -20 * draft.unit, -(10 ** 12), 1_700_000_040_000]);
}

export function randomRows(draft: Draft, origin: number): InputRow[] {
  const names = NAMES.slice(0, draft.pick([1, 2, 2, 3, 3, 6]));
  const disorder = draft.pick([0, 0.15, 0.3, 0.5]);
  let front = 0;
  let burst = 0;
  return draft.times(25, draft.chance(0.1) ? 200 : 70, (id) => {
    if (burst > 0) burst--;
    else if (draft.chance(0.05)) burst = draft.int(3, 10);
    else front += draft.chance(0.03) ? draft.int(15, 120) : draft.pick([0, 0, 1, 1, 1, 2, 3]);
    const behind = draft.chance(disorder) ? draft.int(1, draft.pick([3, 8, 30])) : 0;
    const nudge = draft.pick([0, 0, 0, -1, -1, 1, draft.int(0, draft.unit - 1)]);
    return {
      k: draft.pick(names),
      g: draft.int(-1, 1),
      tag: draft.pick([null, "p", "p", "null"]),
      on: draft.chance(0.6),
      at: origin + (front - behind) * draft.unit + nudge,
      n: draft.int(-5, 9),
      // Eighths, so that sums are exact in any order.
      x: draft.chance(0.2) ? null : draft.int(-40, 40) / 8,
      id,
    };
  });
}

/** Takes the source whose next row is earliest, as the runner does, and moves the clock between. */
export function interleave(draft: Draft, inputs: Record<string, InputRow[]>, hasClock: boolean) {
  const queues = Object.entries(inputs).map(([source, rows]) => ({ source, rows: [...rows] }));
  const steps: Step[] = [];
  let ticks = 0;
  let clock = 0;
  for (;;) {
    const open = queues.filter(({ rows }) => rows.length > 0);
    if (open.length === 0) return steps;
    const next = open.reduce((best, queue) => (queue.rows[0].at < best.rows[0].at ? queue : best));
    steps.push({ source: next.source, row: next.rows.shift() as InputRow });
    if (!hasClock || draft.chance(0.55)) continue;
    ticks += draft.chance(0.05) ? draft.int(10, 60) : draft.int(0, 3);
    clock = Math.max(clock, ticks * draft.unit + draft.pick([0, 0, -1, 1]));
    steps.push({ clock });
  }
}
