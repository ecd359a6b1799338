// Describes what a window's saved state depends on. A checkpoint resumes only under a job whose
// windows have the same descriptions, so their wording is part of the checkpoint format.
import type { SourceText, Span } from "../../language/source-text.js";
import type { Assigner, State, Trigger, Window } from "../../language/typed/index.js";
import { describeName, describeType } from "../../language/types.js";
import type { WindowPlan } from "./plan.js";
import { reasonToBuffer } from "./strategy.js";

/** By stage. A stage that the window lacks is left out. */
export type StateShape = Readonly<Record<string, string>>;

const TOKENS = /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`|[^\s]/gu;

export function stateShapeOf(plan: WindowPlan, source: SourceText): StateShape {
  const { window } = plan.stream;
  const { keys, evictor, process, allowedLateness } = window;
  // Layout and comments are dropped, so that formatting a job never stops it from resuming.
  const code = ({ start, end }: Span): string =>
    (source.text.slice(start, end).match(TOKENS) ?? [])
      .filter((token) => !/^\/[/*]/.test(token))
      .join("")
      .replace(/,(?=[)\]}])/g, "");
  const aggregates = (plan.accumulation?.aggregates ?? []).map(({ name, span, states }) => {
    const call = window.incremental?.kind === "aggregate" ? code(span) : name;
    return `${call} { ${describeStates(states)} }`;
  });
  const keepsRows = reasonToBuffer(window) !== undefined;
  const stages = {
    keyBy: keys.map(({ value }) => `${code(value.span)}: ${describeType(value.type)}`).join(", "),
    window: describeWindow(window),
    trigger: describeTrigger(window.trigger),
    evictor: evictor?.name,
    allowedLateness: allowedLateness > 0 ? `${allowedLateness}ms` : undefined,
    rows: keepsRows ? describeType(window.row.type) : undefined,
    // Aggregates over kept rows are worked out afresh, but a count window may keep slices instead.
    aggregate: !keepsRows || window.assigner.kind === "count" ? aggregates.join(", ") : undefined,
    state: describeStates(process?.states ?? []),
    keyState: describeStates(process?.keyStates ?? []),
  };
  return Object.fromEntries(Object.entries(stages).filter(([, text]) => text)) as StateShape;
}

function describeStates(states: readonly State[]): string {
  return states.map(({ name, type }) => `${describeName(name)}: ${describeType(type)}`).join(", ");
}

function describeWindow({ assigner, domain, emitEmpty, expiry }: Window): string {
  return [
    describeAssigner(assigner),
    domain && ` in ${domain} time`,
    emitEmpty && ", emitEmpty",
    expiry && `, expireAfter: ${expiry.after}ms of ${expiry.domain} time`,
  ]
    .filter(Boolean)
    .join("");
}

function describeAssigner(assigner: Assigner): string {
  const grid = (sizes: number[], offset: number): string => {
    const parts = [...sizes.map((size) => `${size}ms`), ...(offset ? [`offset: ${offset}ms`] : [])];
    return `${assigner.kind}(${parts.join(", ")})`;
  };
  switch (assigner.kind) {
    case "tumbling":
      return grid([assigner.size], assigner.offset);
    case "sliding":
      return grid([assigner.size, assigner.slide], assigner.offset);
    case "cumulate":
      return grid([assigner.size, assigner.step], assigner.offset);
    case "calendar":
      return `calendar(${assigner.unit}, zone: ${assigner.zone})`;
    case "count":
      return `count(${[assigner.size, assigner.slide ?? []].flat().join(", ")})`;
    case "defined":
      return assigner.name;
    default:
      // A session's gap matters only to the rows that are still to come.
      return assigner.kind;
  }
}

function describeTrigger(trigger: Trigger): string {
  switch (trigger.kind) {
    case "defined":
      return trigger.states.length > 0
        ? `${trigger.name} { ${describeStates(trigger.states)} }`
        : trigger.name;
    case "any":
      return `any(${trigger.parts.map(describeTrigger).join(", ")})`;
    default:
      return `${trigger.kind}(${describeTrigger(trigger.inner)})`;
  }
}
