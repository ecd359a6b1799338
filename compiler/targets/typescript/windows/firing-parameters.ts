import type { Parameter } from "../routine.js";
import type { WindowContext } from "./window-context.js";

/** What the runtime passes to `emit`. Only the general plan has a pane. */
export function firingParameters(context: WindowContext): Parameter[] {
  const numbers = ["key", "slot", "start", "end"].map((name): Parameter => [name, "number"]);
  return context.plan.strategy === "general" ? [...numbers, ["pane", context.paneType]] : numbers;
}
