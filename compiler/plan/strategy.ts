// Picks a fast plan only where it provably gives the general plan's results.
import type { Assigner, Window } from "../../language/typed/index.js";
import { isOrderFree } from "./order-free.js";
import type { Accumulation, PlanOptions, WindowPlan } from "./plan.js";
import { evictorCode, readsContext, resultCode } from "./window-code.js";

type Choice = Pick<WindowPlan, "strategy" | "reason">;

/** The sliding count plan keeps its counts in 32 bits. */
const MAX_SLICED_COUNT = 2 ** 31 - 1;

export function chooseStrategy(
  window: Window,
  accumulation: Accumulation | undefined,
  options: PlanOptions,
): Choice {
  const obstacle = options.optimize ? needForPanes(window, accumulation) : "--no-optimize is set";
  if (obstacle !== undefined) return general(obstacle);
  const { assigner } = window;
  switch (assigner.kind) {
    case "session":
      if (window.allowedLateness > 0) return general("a session that has fired can still grow");
      return { strategy: "sessions", reason: "a row only has to move its session's end" };
    case "count": {
      if (assigner.slide === undefined) {
        return { strategy: "count", reason: "a key's window ends with its last row" };
      }
      if (!overlaps(assigner)) return general("its windows do not overlap");
      if (assigner.size > MAX_SLICED_COUNT) return general("its size is past 2^31");
      const unsliced = reasonNotToSlice(window, accumulation);
      if (unsliced !== undefined) return general(unsliced);
      return { strategy: "slidingCount", reason: "its aggregates can be merged in any order" };
    }
    case "sliding":
    case "cumulate": {
      if (!overlaps(assigner)) break;
      const unsliced = reasonNotToSlice(window, accumulation);
      if (unsliced !== undefined) {
        return { strategy: "grid", reason: `each window needs its own contents: ${unsliced}` };
      }
      return { strategy: "slices", reason: "its aggregates can be merged in any order" };
    }
  }
  return { strategy: "grid", reason: "all keys share the same windows and fire together" };
}

export function reasonToBuffer(window: Window): string | undefined {
  if (window.pairing !== undefined) return "a join pairs the rows when it fires";
  if (window.evictor !== undefined) return "an evictor chooses among the rows";
  if (window.incremental === undefined) return "process reads all the rows";
  return undefined;
}

export function slicesFit(window: Window, accumulation: Accumulation | undefined): boolean {
  if (!overlaps(window.assigner) || !hasDefaultTrigger(window)) return false;
  return !window.spans.evictor && reasonNotToSlice(window, accumulation) === undefined;
}

export function overlaps(assigner: Assigner): boolean {
  if (assigner.kind === "cumulate") return assigner.step < assigner.size;
  return "slide" in assigner && (assigner.slide ?? Infinity) < assigner.size;
}

function general(reason: string): Choice {
  return { strategy: "general", reason };
}

function needForPanes(window: Window, accumulation: Accumulation | undefined): string | undefined {
  const { assigner, spans } = window;
  if (assigner.kind === "defined") return "its windows only show at run time";
  if (assigner.kind === "global" || !hasDefaultTrigger(window)) {
    return "its trigger decides for each key and window";
  }
  if (assigner.kind === "count" && spans.evictor) return "it has an evictor of its own";
  if (window.emitEmpty) return "emitEmpty opens windows for each key";
  if (window.expiry) return "expireAfter needs a timer for each key";
  if (window.process?.states.length) return "process has state for each window";
  if (readsContext([...resultCode(window, accumulation), ...evictorCode(window)], "paneIndex")) {
    return "pane.index is counted for each key and window";
  }
  return undefined;
}

function hasDefaultTrigger({ assigner, trigger, domain, spans }: Window): boolean {
  if (assigner.kind === "count") return spans.trigger === undefined;
  return trigger.kind === "defined" && trigger.builtIn?.name === `${domain}Time`;
}

function reasonNotToSlice(
  window: Window,
  accumulation: Accumulation | undefined,
): string | undefined {
  // A sliding count has an evictor by nature, whose work the slices do.
  const evictsByNature = window.assigner.kind === "count" && !window.pairing;
  const buffersBecause = evictsByNature ? undefined : reasonToBuffer(window);
  if (accumulation === undefined) return buffersBecause ?? "process reads all the rows";
  const ordered = accumulation.aggregates.find((aggregate) => !isOrderFree(aggregate));
  if (buffersBecause !== undefined || ordered === undefined) return buffersBecause;
  return `${ordered.name} ${ordered.merge ? "may depend on the order of rows" : "cannot be merged"}`;
}
