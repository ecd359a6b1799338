// What a window holds for each key, and whether that can grow without end.
import type { Aggregate, State, Trigger, Window } from "../../language/typed/index.js";
import { describeName, type Type } from "../../language/types.js";
import type { WindowPlan } from "../plan/index.js";
import { definedTriggers } from "../plan/window-code.js";
import { mayPurge } from "./firing.js";
import { counted, duration, type Fact, listed, sentences } from "./words.js";

const GROWING_COLLECTIONS = ["Bag", "Distinct", "Samples"];

export function stateFacts(plan: WindowPlan): Fact[] {
  return [
    ["State", describeState(plan)],
    ["Bounded", sentences(describeBound(plan), describeKeys(plan.stream.window))],
  ];
}

function describeState({
  stream: { window },
  strategy,
  accumulation,
  buffersBecause,
}: WindowPlan): string {
  const unit = strategy === "slices" || strategy === "slidingCount" ? "slice" : "open window";
  const names = listed((accumulation?.aggregates ?? []).map(({ name }) => name));
  const running = names ? `the running state of ${names}, and no rows` : "only that it had a row";
  const { states = [], keyStates = [] } = window.process ?? {};
  const triggerStates = ownTriggerStates(window.trigger);
  return sentences(
    `For each ${window.keys.length > 0 ? "key and " : ""}${unit},`,
    buffersBecause ? `its rows, because ${buffersBecause}.` : `${running}.`,
    triggerStates.length > 0 && `Your trigger keeps ${namesOf(triggerStates)}.`,
    states.length > 0 && `process keeps ${namesOf(states)} for each window.`,
    keyStates.length > 0 && `process keeps ${namesOf(keyStates)} for each key.`,
  );
}

function describeBound({ stream: { window }, accumulation, buffersBecause }: WindowPlan): string {
  const { assigner, trigger, evictor, process } = window;
  const ownStates = [
    ...ownTriggerStates(trigger),
    ...(process ? [...process.states, ...process.keyStates] : []),
  ].filter(({ type }) => canGrow(type));
  const bound = (verdict: "Yes" | "No" | "In part", reason: string): string =>
    ownStates.length === 0
      ? `${verdict}: ${reason}.`
      : `${verdict === "No" ? "No" : "In part"}: ${reason}. Your code decides how large ${namesOf(ownStates)} can get.`;

  const growing = (accumulation?.aggregates ?? []).filter(grows).map(({ name }) => name);
  if (!buffersBecause && growing.length === 0) {
    return bound("Yes", "a window needs little room, however many rows it has");
  }
  const purgedEvery = mostRowsBetween(trigger, true);
  if (purgedEvery < Infinity) {
    return bound("Yes", `a window is emptied after ${counted(purgedEvery, "row")} at most`);
  }
  const kept = evictor?.builtIn?.name === "count" ? Number(evictor.builtIn.constants.n) : Infinity;
  const mostRows = kept + mostRowsBetween(trigger, false);
  if (mostRows < Infinity) return bound("Yes", `a window holds ${mostRows} rows at most`);
  const growth = `${buffersBecause ? "a window grows" : `${listed(growing)} can grow`} with each row`;
  if (evictor || mayPurge(trigger)) {
    return bound(
      "In part",
      `${growth}, and only the ${evictor ? "evictor" : "trigger"} cuts it back while it is open`,
    );
  }
  if (!window.domain) return bound("No", `${growth}, and the window never ends`);
  if (assigner.kind === "session") return bound("No", `${growth}, and a busy session never ends`);
  return bound("In part", `${growth}, until the window closes`);
}

function describeKeys({ keys, domain, expiry, emitEmpty, process }: Window): string | undefined {
  if (keys.length === 0) return undefined;
  if (expiry) return `A key is forgotten ${duration(expiry.after)} after its latest row.`;
  const growth = "so memory grows with the number of keys";
  if (emitEmpty) return `Without expireAfter, a key is kept for ever, ${growth}.`;
  if (process?.keyStates.length) return `keyState is kept for ever, ${growth}.`;
  if (!domain) return `Without expireAfter, a key with an open window is kept for ever, ${growth}.`;
  return "A key is forgotten when its last window closes.";
}

function ownTriggerStates(trigger: Trigger): State[] {
  return definedTriggers(trigger).flatMap((part) => (part.builtIn ? [] : part.states));
}

function grows({ builtIn, states }: Aggregate): boolean {
  if (!builtIn) return states.some(({ type }) => canGrow(type));
  const keepsTies = builtIn.constants.ties === true;
  return (
    keepsTies ||
    states.some(({ type }) => type.kind === "collection" && GROWING_COLLECTIONS.includes(type.name))
  );
}

function canGrow(type: Type): boolean {
  if (type.kind === "nullable") return canGrow(type.inner);
  if (type.kind === "record") return type.fields.some((field) => canGrow(field.type));
  return type.kind === "list" || type.kind === "string";
}

/** The most rows between two firings, or between two that purge. */
function mostRowsBetween(trigger: Trigger, purges: boolean): number {
  switch (trigger.kind) {
    case "any":
      return Math.min(...trigger.parts.map((part) => mostRowsBetween(part, purges)));
    case "purging":
      return mostRowsBetween(trigger.inner, false);
    case "timeout":
      // A timeout may start the count afresh, and need not purge.
      return purges ? Infinity : mostRowsBetween(trigger.inner, false);
    case "defined":
      return !purges && trigger.builtIn?.name === "count"
        ? Number(trigger.builtIn.constants.n)
        : Infinity;
  }
}

function namesOf(states: readonly State[]): string {
  return listed(states.map(({ name }) => describeName(name)));
}
