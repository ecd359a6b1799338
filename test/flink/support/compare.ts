// Compares two runs of a job as strictly as Flink defines its order.
import { sourcesOf } from "../../../compiler/plan/graph.js";
import type { Plan } from "../../../compiler/plan/index.js";
import type { Stream, Trigger, Window } from "../../../language/typed/index.js";
import { difference } from "../../properties/support.js";
import type { Result } from "./on-flink.js";

export interface Order {
  /** Rows that agree in these fields belong together. */
  readonly groupBy: readonly string[];
  /** False if the rows do not show what would tell their sequences apart. */
  readonly isDefined: boolean;
}

const WITHOUT_OWN_TIMES = "eventTime processingTime endOfInput never count delta".split(" ");

/**
 * Timers with equal times run in no defined order. So rows are in order for each key, or, if two
 * windows of a key can have equal timers, for each key and window.
 */
export function orderOf(output: Stream): Order {
  const fields = output.rowType.kind === "record" ? output.rowType.fields : [];
  const window = lastWindow(output);
  if (window === undefined) return { groupBy: [], isDefined: true };
  const keys = window.keys.map(({ variable }) => variable.name);
  const needed = [...keys, ...(timersMayTie(window) ? ["start", "end"] : [])];
  const groupBy = needed.filter((name) => fields.some((field) => field.name === name));
  const isOwnResult = output.kind === "window";
  return { groupBy, isDefined: groupBy.length === needed.length && (isOwnResult || !keys.length) };
}

/** Every row must come at the same moment on both sides, and in the same order if it has one. */
export function disagreement(plan: Plan, node: readonly Result[], flink: readonly Result[]) {
  for (const { name, stream } of plan.program.outputs) {
    const { groupBy, isDefined } = orderOf(stream);
    const [ours, theirs] = [node, flink].map((results) => grouped(results, name, groupBy));
    for (const group of new Set([...ours.keys(), ...theirs.keys()])) {
      const [found, expected] = [ours.get(group) ?? [], theirs.get(group) ?? []];
      const fault = difference(found, isDefined ? expected : inOrderOf(found, expected));
      if (fault === undefined) continue;
      const show = (rows: unknown[]) =>
        rows.map((row) => `\n  ${brief(JSON.stringify(row))}`).join("");
      const sides = `Node:${show(found.slice(0, 8))}\nFlink:${show(expected.slice(0, 8))}`;
      return `output ${name}, ${group}: on Node, ${brief(fault)}\n${sides}`;
    }
  }
  return undefined;
}

function brief(text: string) {
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}

function grouped(results: readonly Result[], name: string, fields: readonly string[]) {
  const groups = new Map<string, unknown[]>();
  for (const { output, moment, json } of results) {
    if (output !== name) continue;
    const row = JSON.parse(json);
    const group = `moment ${moment}, ${JSON.stringify(fields.map((field) => row[field]))}`;
    if (!groups.has(group)) groups.set(group, []);
    groups.get(group).push(row);
  }
  return groups;
}

function inOrderOf(model: readonly unknown[], rows: readonly unknown[]) {
  const rest = [...rows];
  const matched = model.flatMap((wanted) => {
    const at = rest.findIndex((row) => difference(wanted, row) === undefined);
    return rest.splice(Math.max(at, 0), 1);
  });
  return [...matched, ...rest];
}

/** True if a window's results could change with an order that Flink leaves open. */
export function readsOpenOrder(plan: Plan) {
  return [...plan.windows.keys()].some(
    ({ input, window }) =>
      hasOpenOrder(input) || (!!window.process?.keyStates.length && timersMayTie(window)),
  );
}

function hasOpenOrder(stream: Stream): boolean {
  switch (stream.kind) {
    case "source":
      return false;
    case "window":
      return stream.window.keys.length > 0 || timersMayTie(stream.window);
    case "late":
      return hasOpenOrder(stream.of.input);
    case "union":
      return sourcesOf(stream).length < stream.inputs.length || stream.inputs.some(hasOpenOrder);
    default:
      return hasOpenOrder(stream.input);
  }
}

/** The window whose timers set the order of a stream's rows. */
function lastWindow(stream: Stream): Window | undefined {
  switch (stream.kind) {
    case "source":
      return undefined;
    case "window":
      return stream.window;
    case "late":
      return lastWindow(stream.of.input);
    case "union":
      return stream.inputs.map(lastWindow).find(Boolean);
    default:
      return lastWindow(stream.input);
  }
}

function timersMayTie({ assigner, trigger, domain }: Window) {
  return assigner.kind === "defined" || (domain !== undefined && hasOwnTimes(trigger));
}

function hasOwnTimes(trigger: Trigger): boolean {
  if (trigger.kind === "purging") return hasOwnTimes(trigger.inner);
  if (trigger.kind === "any") return trigger.parts.some(hasOwnTimes);
  return trigger.kind === "timeout" || !WITHOUT_OWN_TIMES.includes(trigger.builtIn?.name);
}
