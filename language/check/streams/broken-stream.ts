import type { Span } from "../../source-text.js";
import type { Stream } from "../../typed/index.js";
import { ERROR, type Type } from "../../types.js";

/** Stands where an error was reported. Its rows and its time suit whatever follows. */
export function brokenStream(name: string, span: Span, rowType: Type = ERROR): Stream {
  return { kind: "union", inputs: [], name, rowType, time: "event", span };
}
