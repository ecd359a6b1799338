import type {
  Block,
  Callee,
  Expression,
  State,
  Stream,
  Window,
} from "../../language/typed/index.js";
import { walkBlock } from "../../language/typed/walk.js";
import type { Accumulation, Plan } from "./plan.js";
import {
  addCode,
  asBlock,
  definedTriggers,
  evictorCode,
  resultCode,
  triggerCode,
} from "./window-code.js";

/** The imported functions that a stream's own code calls, but for those that are in `visited`. */
export function importsOf(
  stream: Stream,
  plan: Pick<Plan, "windows">,
  visited = new Set<Callee>(),
): Callee[] {
  const imports: Callee[] = [];
  const visit = (node: Expression): void => {
    if (node.kind !== "call" || visited.has(node.callee)) return;
    visited.add(node.callee);
    if (node.callee.kind === "fn") walkBlock(node.callee.body, visit);
    else imports.push(node.callee);
  };
  walkBlock(codeOf(stream, plan), visit);
  return imports;
}

function codeOf(stream: Stream, plan: Pick<Plan, "windows">): Block {
  if (stream.kind === "source") return asBlock(stream.eventTime?.at, stream.eventTime?.watermark);
  if (stream.kind === "window") {
    return windowCode(stream.window, plan.windows.get(stream)?.accumulation);
  }
  return "value" in stream ? asBlock(stream.value) : [];
}

function windowCode(window: Window, accumulation: Accumulation | undefined): Block {
  const { assigner, process } = window;
  const triggers = definedTriggers(window.trigger);
  const aggregates = accumulation?.aggregates ?? [];
  const states: State[] = [
    ...[...triggers, ...aggregates].flatMap(({ states }) => states),
    ...(process ? [...process.states, ...process.keyStates] : []),
  ];
  return [
    ...asBlock(...window.keys.map((key) => key.value), ...states.map((state) => state.initial)),
    ...(assigner.kind === "session" ? asBlock(assigner.gap) : []),
    ...(assigner.kind === "defined" ? assigner.assign.body : []),
    ...triggers.flatMap(triggerCode),
    ...evictorCode(window),
    ...aggregates.flatMap((each) => [...addCode(each), ...(each.merge ?? []), ...each.result]),
    ...resultCode(window, accumulation),
  ];
}
