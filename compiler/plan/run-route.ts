// Finds the sources whose rows can be placed in their windows a run at a time.
import type { SourceStream, Stream, WindowStream } from "../../language/typed/index.js";
import { rowConsumers } from "./graph.js";
import { timeFieldOf } from "./key-origin.js";
import type { Plan, SourceField } from "./plan.js";

/** The one way that a source's rows take: through filters and maps, into a window. */
export interface RunRoute {
  readonly source: SourceStream;
  readonly window: WindowStream;
  readonly time: SourceField;
  /** Undefined if the window has no key. */
  readonly key: SourceField | undefined;
  readonly hasFilter: boolean;
}

export function runRouteOf(plan: Plan, source: SourceStream): RunRoute | undefined {
  const { eventTime } = source;
  if (!eventTime || eventTime.watermark || eventTime.maxAhead !== undefined) return undefined;
  const time = timeFieldOf(source);
  if (time === undefined) return undefined;
  let hasFilter = false;
  for (let stream: Stream = source; ;) {
    const [next, ...others] = rowConsumers(plan, stream);
    if (next === undefined || others.length > 0) return undefined;
    if (next.kind === "window") {
      const window = plan.windows.get(next);
      const [origin, ...otherKeys] = window?.keyOrigins ?? [];
      const key = origin?.[0];
      const isShared = window?.strategy === "grid" || window?.strategy === "slices";
      const isKeyKnown = next.window.keys.length === 0 || (key && otherKeys.length === 0);
      const fits = isShared && isKeyKnown && next.window.domain === "event";
      return fits ? { source, window: next, time, key, hasFilter } : undefined;
    }
    if (next.kind !== "filter" && next.kind !== "map") return undefined;
    hasFilter ||= next.kind === "filter";
    stream = next;
  }
}
