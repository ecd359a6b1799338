// Picks a fast plan only where it provably gives the general plan's results.
import type { Window } from "../../language/typed/index.js";
import type { Accumulation, PlanOptions, WindowPlan } from "./plan.js";
import { readsContext, resultCode } from "./window-code.js";

type Choice = Pick<WindowPlan, "strategy" | "reason">;

export function chooseStrategy(
  window: Window,
  accumulation: Accumulation | undefined,
  options: PlanOptions,
): Choice {
  const obstacle = options.optimize ? needForPanes(window, accumulation) : "--no-optimize is set";
  if (obstacle !== undefined) return { strategy: "general", reason: obstacle };
  return { strategy: "grid", reason: "all keys share the same windows and fire together" };
}

export function reasonToBuffer(window: Window): string | undefined {
  if (window.pairing !== undefined) return "a join pairs them when it fires";
  if (window.evictor !== undefined) return "an evictor chooses among them";
  if (window.incremental === undefined) return "process reads them all";
  return undefined;
}

function needForPanes(window: Window, accumulation: Accumulation | undefined): string | undefined {
  if (!["tumbling", "sliding", "cumulate", "calendar"].includes(window.assigner.kind)) {
    return "each key has windows of its own";
  }
  if (!hasDefaultTrigger(window)) return "its trigger decides for each key and window";
  if (window.emitEmpty) return "emitEmpty opens windows for each key";
  if (window.process?.states.length) return "process has state for each window";
  if (readsContext(resultCode(window, accumulation), "paneIndex")) {
    return "pane.index is counted for each key and window";
  }
  return undefined;
}

function hasDefaultTrigger({ trigger, domain }: Window): boolean {
  return trigger.kind === "defined" && trigger.builtIn?.name === `${domain}Time`;
}
