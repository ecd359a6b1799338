// Decides whether the runner may split a job into key groups, and by which fields.
import type { SourceStream, Stream, Trigger, Window } from "../../language/typed/index.js";
import { describeName, type Type } from "../../language/types.js";
import { inputsOf, lateStreamOf } from "./graph.js";
import { importsOf } from "./imported-calls.js";
import { timeFieldOf } from "./key-origin.js";
import type { Consumer, Plan, WindowPlan } from "./plan.js";
import { overlaps } from "./strategy.js";
import { someStatement, triggerCode } from "./window-code.js";

export interface KeyPart {
  /** Its index among the window's keys. */
  readonly part: number;
  /** Its path in each source. */
  readonly fields: readonly (readonly string[])[];
}

/** An obstacle completes "It cannot be split, because …". */
export type Partitioning =
  | {
      readonly key: readonly KeyPart[];
      /** True if a split is more likely to cost than to pay, so that the user must ask for it. */
      readonly isOnRequest: boolean;
      /** Present if further windows follow the first: the rows that leave that one. */
      readonly passesOn?: { readonly results: Type; readonly lateRows?: Type };
    }
  | { readonly obstacle: string };

export function partitioningOf(plan: Plan): Partitioning {
  const [first, ...others] = plan.windows.values();
  if (!first) return { obstacle: "it has no window" };
  const obstacle = obstacleIn(plan, first, others);
  if (obstacle !== undefined) return { obstacle };
  const key = first.keyOrigins.flatMap((origin, part) => {
    const pathIn = (source: SourceStream): readonly string[] =>
      origin?.find((field) => field.source === source)?.path ?? [];
    return origin ? [{ part, fields: plan.program.sources.map(pathIn) }] : [];
  });
  if (key.length === 0) {
    const types = plan.program.sources.length > 1 ? ", with the same type in all" : "";
    return {
      obstacle: `no part of its key is an unchanged string or number field of its sources${types}`,
    };
  }
  // One thread must interleave several sources, and take the many results that overlapping windows
  // pass on. A group also holds one key's results whole, and a join's can be the square of its rows.
  const floods = others.length > 0 && overlaps(first.stream.window.assigner);
  const isOnRequest = plan.program.sources.length > 1 || floods;
  if (others.length === 0) return { key, isOnRequest };
  const late = lateStreamOf(plan, first.stream);
  return {
    key,
    isOnRequest,
    passesOn: { results: first.stream.rowType, ...(late && { lateRows: late.rowType }) },
  };
}

function obstacleIn(plan: Plan, first: WindowPlan, others: WindowPlan[]): string | undefined {
  const { window, input } = first.stream;
  if (!plan.optimize) return "--no-optimize is set";
  if (
    others.length > 0 &&
    !plan.program.sources.every((one) => leadsOnlyTo(plan, one, first.stream))
  ) {
    return "the job has other windows, and not all its rows pass this one first";
  }
  if (window.keys.length === 0) return "it has no keyBy";
  const [imported] = plan.streams.flatMap((stream) => importsOf(stream, plan));
  if (imported) return `the import ${describeName(imported.name)} may keep state of its own`;
  const windows = [first, ...others].map(({ stream }) => stream.window);
  if (windows.some(usesClock)) return "a window goes by the clock";
  if (windows.some(({ emitEmpty }) => emitEmpty))
    return "emitEmpty goes by the latest row of any key";
  for (const source of plan.program.sources) {
    const obstacle = sourceObstacle(source, input);
    if (obstacle !== undefined) return `source ${describeName(source.name)} ${obstacle}`;
  }
  return undefined;
}

function sourceObstacle(source: SourceStream, windowInput: Stream): string | undefined {
  const { time, eventTime } = source;
  if (routesBetween(source, windowInput) !== 1)
    return "does not reach the window by just one route";
  if (time === "processing") return "goes by the clock";
  if (eventTime?.watermark) return "has a watermark rule of its own";
  if (eventTime?.maxAhead !== undefined) return "has maxAhead";
  return eventTime && !timeFieldOf(source) ? "has an event time that is no plain field" : undefined;
}

function leadsOnlyTo(plan: Plan, stream: Stream, window: Stream): boolean {
  const consumers = plan.consumers.get(stream) ?? [];
  const leads = (next: Consumer): boolean =>
    next === window ||
    (next.kind !== "output" && next.kind !== "window" && leadsOnlyTo(plan, next, window));
  return consumers.every(leads);
}

function routesBetween(source: SourceStream, stream: Stream): number {
  if (stream === source) return 1;
  return inputsOf(stream).reduce((sum, input) => sum + routesBetween(source, input), 0);
}

function usesClock({ domain, expiry, trigger }: Window): boolean {
  return domain === "processing" || expiry?.domain === "processing" || setsClockTimers(trigger);
}

function setsClockTimers(trigger: Trigger): boolean {
  if (trigger.kind === "timeout") return true;
  if (trigger.kind === "any") return trigger.parts.some(setsClockTimers);
  if (trigger.kind === "purging") return setsClockTimers(trigger.inner);
  return someStatement(
    triggerCode(trigger),
    (one) => one.kind === "timer" && one.domain === "processing",
  );
}
