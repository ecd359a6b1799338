// The names through which code reads what the window operator supplies.
import type { ContextName } from "../typed/index.js";
import { INT, listOf, STRING, TIMESTAMP, type Type } from "../types.js";
import type { Binding } from "./code/index.js";

export type Word = readonly [string, Binding];

function word(spelling: string, name: ContextName, type: Type): Word {
  return [spelling, { kind: "context", name, type }];
}

function namespace(spelling: string, ...members: Word[]): Word {
  return [spelling, { kind: "namespace", members: new Map(members) }];
}

export const WINDOW = namespace(
  "window",
  word("start", "windowStart", TIMESTAMP),
  word("end", "windowEnd", TIMESTAMP),
);
export const PANE = namespace(
  "pane",
  word("index", "paneIndex", INT),
  word("timing", "paneTiming", STRING),
);
export const CLOCKS = [word("watermark", "watermark", TIMESTAMP), word("now", "now", TIMESTAMP)];

// For the prelude only.
export const ARRIVAL = word("arrival", "arrival", INT);
export const ROW_TIME = word("rowTime", "rowTime", TIMESTAMP);
export const ROW_TIMES = word("rowTimes", "rowTimes", listOf(TIMESTAMP));
