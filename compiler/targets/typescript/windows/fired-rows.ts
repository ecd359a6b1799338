// How a firing's function gets at the rows that a window has kept, or at a join's pairs.
import { joinsInLog } from "../../../plan/kept-rows.js";
import { propertyAccess, propertyKey } from "../names.js";
import { BUFFER, code, ROW, SLOT, type Snippet } from "../snippet.js";
import type { WindowContext } from "./window-context.js";

export interface FiredRows {
  /** Goes first. It leaves the firing if a join has no pair. */
  readonly preparation?: Snippet;
  /** Absent where no list is made, and the preparation has made sure of one row. */
  readonly count?: Snippet;
  /** A list that the function may keep. */
  readonly list: Snippet;
  /** A loop that makes a call for each row, with its index in the local `arrival`. */
  forEach(call: (row: Snippet) => Snippet): Snippet;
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
      preparation: code`if (!this.contents.hasPairs(${SLOT})) return;`,
      list: code`this.contents.pairsOf(${SLOT}, ${keyValues})`,
      forEach(call) {
        const body = call(ROW);
        const row = body.needs.has("row") ? "row" : "";
        const parameters = body.needs.has("arrival") ? `${row || "_row"}, arrival` : row;
        return code`this.contents.forEachPair(${SLOT}, ${keyValues}, (${parameters}) => ${body});`;
      },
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
  const count = code`${list}.length`;
  return {
    count,
    list,
    forEach: (call) =>
      code`for (let arrival = 0; arrival < ${count}; arrival++) {\n${call(code`${list}[arrival]`)};\n}`,
  };
}
