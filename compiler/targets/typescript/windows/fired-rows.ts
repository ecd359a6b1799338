// How a firing's function gets at the rows that a window has kept, or at a join's pairs.
import { joinsInLog } from "../../../plan/kept-rows.js";
import { propertyAccess, propertyKey } from "../names.js";
import { BUFFER, code, lines, SLOT, type Snippet } from "../snippet.js";
import type { WindowContext } from "./window-context.js";

export interface FiredRows {
  /** Goes first. It leaves the firing if a join has no pair. */
  readonly preparation?: Snippet;
  readonly count: Snippet;
  /** The row whose index is in the local `arrival`. */
  readonly atArrival: Snippet;
  /** A list that the function may keep. */
  readonly list: Snippet;
}

export function rowsOf(
  { module, plan, window, stem }: WindowContext,
  keyValues: Snippet,
): FiredRows {
  if (window.pairing === undefined) {
    const rows = code`${BUFFER}.rows`;
    // Only a log builds a new list for each firing.
    return { ...inList(rows), list: plan.logsRows ? rows : code`${rows}.slice()` };
  }
  if (joinsInLog(plan)) {
    return {
      preparation: lines(
        code`const pairCount = this.contents.countPairs(${SLOT});`,
        "if (pairCount === 0) return;",
        plan.accumulation && code`const keyValues: wdsl.SavedKey = ${keyValues};`,
      ),
      count: code`pairCount`,
      atArrival: code`this.contents.pairAt(${SLOT}, keyValues, arrival)`,
      list: code`this.contents.pairsOf(${SLOT}, ${keyValues})`,
    };
  }
  const { kind, left, right, pairType } = window.pairing;
  const type = module.typeOf(pairType, `${stem} pair`);
  const sides = [left, right].map((side) => `(row) => ${propertyAccess("row", side)}`).join(", ");
  const pair = `(left, right): ${type} => ({ ${propertyKey(left)}: left, ${propertyKey(right)}: right })`;
  const preparation = code`const windowRows = wdsl.${kind}Join(${BUFFER}.rows, ${sides}, ${pair});
    if (windowRows.length === 0) return;`;
  return { ...inList(code`windowRows`), preparation };
}

function inList(list: Snippet): FiredRows {
  return { count: code`${list}.length`, atArrival: code`${list}[arrival]`, list };
}
