// How a window that keeps its rows stores them.
import type { Assigner, Stream, Window } from "../../language/typed/index.js";
import { pathIn } from "./key-origin.js";
import type { PlanOptions, WindowPlan } from "./plan.js";

/** Each window has its own copy of a row's values. Past this many, one shared object is smaller. */
const MAX_COPIES = 4;

export function chooseRowStore(
  { stream, strategy, buffersBecause }: Pick<WindowPlan, "stream" | "strategy" | "buffersBecause">,
  options: PlanOptions,
): Pick<WindowPlan, "logsRows" | "packsRows"> {
  const { assigner, allowedLateness, domain } = stream.window;
  const asValues =
    options.optimize && buffersBecause !== undefined && windowsPerRow(assigner) <= MAX_COPIES;
  // A log cannot give up the rows that a firing evicts, nor find one key's rows for a late firing.
  const fitsLog = strategy === "grid" && (allowedLateness === 0 || domain !== "event");
  return { logsRows: asValues && fitsLog, packsRows: asValues && !fitsLog };
}

/** True for a join that pairs rows straight from its log. An evictor would need them in one list. */
export function joinsInLog(plan: WindowPlan): boolean {
  return plan.logsRows && !plan.stream.window.evictor && sidesOf(plan).length > 0;
}

/** The two maps that make rows the left and the right side of a join of records. */
export function sidesOf({ stream: { window, input } }: WindowPlan): readonly Stream[] {
  if (!window.pairing || input.kind !== "union") return [];
  const isSide = (side: Stream): boolean =>
    side.kind === "map" && side.input.rowType.kind === "record";
  return input.inputs.every(isSide) ? input.inputs : [];
}

/** The fields that need not be stored, since each is the window's key number `index`. */
export function keyFieldsOf({ keys, row, pairing }: Window): { path: string[]; index: number }[] {
  return keys.flatMap(({ value }, index) => {
    // A join's key is `row.a != null ? row.a.x : row.b.y`, and a row has only one of the two.
    const sides =
      pairing && value.kind === "conditional" ? [value.whenTrue, value.whenFalse] : [value];
    return sides.flatMap((side) => {
      const path = pathIn(side, row);
      // A whole side is stored, since being null or not tells which one a row has.
      return path && !(pairing && path.length === 1) ? { path, index } : [];
    });
  });
}

function windowsPerRow(assigner: Assigner): number {
  if (assigner.kind === "sliding") return assigner.size / assigner.slide;
  if (assigner.kind === "cumulate") return assigner.size / assigner.step;
  return assigner.kind === "defined" ? Infinity : 1;
}
