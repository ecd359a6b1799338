// Gathers the code in a window, for questions such as "does anything read `pane.index`?".
import type {
  Aggregate,
  Block,
  ContextName,
  DefinedTrigger,
  Expression,
  Statement,
  Trigger,
  Variable,
  Window,
} from "../../language/typed/index.js";
import { walkBlock } from "../../language/typed/walk.js";
import type { Accumulation } from "./plan.js";

export function asBlock(...values: (Expression | undefined)[]): Block {
  return values.flatMap((value) => (value ? [{ kind: "evaluate" as const, value }] : []));
}

export function readsContext(code: Block, name: ContextName): boolean {
  let found = false;
  walkBlock(code, (expression) => {
    found ||= expression.kind === "context" && expression.name === name;
  });
  return found;
}

export function definedTriggers(trigger: Trigger): DefinedTrigger[] {
  if (trigger.kind === "defined") return [trigger];
  return (trigger.kind === "any" ? trigger.parts : [trigger.inner]).flatMap(definedTriggers);
}

/** All that an aggregate runs for a row. */
export function addCode(aggregate: Aggregate): Block {
  return [
    ...asBlock(aggregate.where, ...aggregate.inputs.map((input) => input.value)),
    ...aggregate.add,
  ];
}

/** The code that makes a firing's results from its contents. */
export function resultCode(window: Window, accumulation: Accumulation | undefined): Block {
  return [...asBlock(accumulation?.result), ...(window.process?.body ?? [])];
}

export function evictorCode({ evictor }: Window): Block {
  return [...(evictor?.before?.body ?? []), ...(evictor?.after?.body ?? [])];
}

export function triggerCode(trigger: DefinedTrigger): Block {
  const hooks = [trigger.onElement, trigger.onEventTime, trigger.onProcessingTime];
  return [...hooks.flatMap((hook) => hook?.body ?? []), ...(trigger.onMerge ?? [])];
}

export function hasStatement(code: Block, kind: Statement["kind"]): boolean {
  return someStatement(code, (statement) => statement.kind === kind);
}

export function someStatement(code: Block, test: (statement: Statement) => boolean): boolean {
  let found = false;
  walkBlock(
    code,
    () => {},
    (statement) => (found ||= test(statement)),
  );
  return found;
}

export function readsVariable(code: Block, variable: Variable): boolean {
  let found = false;
  walkBlock(code, (expression) => {
    found ||= expression.kind === "variable" && expression.variable === variable;
  });
  return found;
}
