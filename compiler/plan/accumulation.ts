import type { Span } from "../../language/source-text.js";
import type {
  Aggregate,
  Block,
  Expression,
  ExpressionForm,
  IncrementalFunction,
  Lambda,
  State,
  Variable,
} from "../../language/typed/index.js";
import { BOOL, isNumeric, nullable, type Type } from "../../language/types.js";
import type { Accumulation } from "./plan.js";

/** Gives `reduce` and `fold` the form of an aggregate, so that targets handle one form. */
export function accumulationOf(incremental: IncrementalFunction): Accumulation {
  switch (incremental.kind) {
    case "aggregate":
      return { ...incremental, needsRows: false };
    case "reduce":
      return reduction(incremental.step, new Nodes(incremental.span));
    case "fold":
      return folding(incremental.initial, incremental.step, new Nodes(incremental.span));
  }
}

/** The output field that is this aggregate, or else the aggregate's own name. */
export function labelOf(aggregate: Aggregate, result: Expression): string {
  const entry = (result.kind === "record" ? result.entries : []).find(
    ({ value }) => value.kind === "variable" && value.variable === aggregate.variable,
  );
  return entry?.name ?? aggregate.name;
}

function folding(initial: Expression, step: Lambda, nodes: Nodes): Accumulation {
  const [soFar, row] = step.parameters;
  const value: State = { name: soFar.name, type: soFar.type, initial };
  const add: Block = [
    { kind: "let", variable: soFar, value: nodes.read(value) },
    { kind: "setState", state: value, value: step.body },
  ];
  return single("fold", row, { states: [value], add }, nodes.read(value), nodes);
}

function reduction(step: Lambda, nodes: Nodes): Accumulation {
  const [soFar, row] = step.parameters;
  const type = soFar.type;
  const started: State = { name: "started", type: BOOL, initial: nodes.literal(false, BOOL) };
  const stored = isNumeric(type) ? type : nullable(type);
  const initial = nodes.literal(isNumeric(type) ? 0 : null, stored);
  const value: State = { name: "value", type: stored, initial };
  const read = (of: "self" | "other"): Expression =>
    stored === type
      ? nodes.read(value, of)
      : nodes.of({ kind: "nonNull", operand: nodes.read(value, of) }, type);
  const store = (operand: Expression): Block => [
    { kind: "setState", state: value, value: nodes.of({ kind: "convert", operand }, stored) },
  ];
  const combineWith = (next: Expression): Block => [
    {
      kind: "if",
      condition: nodes.read(started),
      whenTrue: store(
        nodes.of({ kind: "apply", lambda: step, operands: [read("self"), next] }, type),
      ),
      whenFalse: [
        { kind: "setState", state: started, value: nodes.literal(true, BOOL) },
        ...store(next),
      ],
    },
  ];
  const element: Variable = { name: "row", type: row.type };
  const add = combineWith(nodes.of({ kind: "variable", variable: element }, type));
  const merge: Block = [
    {
      kind: "if",
      condition: nodes.read(started, "other"),
      whenTrue: combineWith(read("other")),
      whenFalse: [],
    },
  ];
  const parts = { states: [started, value], add, merge };
  return { ...single("reduce", element, parts, read("self"), nodes), needsRows: true };
}

function single(
  name: string,
  row: Variable,
  parts: { states: State[]; add: Block; merge?: Block },
  value: Expression,
  nodes: Nodes,
): Accumulation {
  const variable: Variable = { name, type: value.type };
  const result: Block = [{ kind: "return", value }];
  return {
    row,
    aggregates: [{ name, inputs: [], ...parts, result, variable, span: nodes.span }],
    result: nodes.of({ kind: "variable", variable }, value.type),
    needsRows: false,
  };
}

/** Builds expressions that all point at one stage. */
class Nodes {
  constructor(readonly span: Span) {}

  of(form: ExpressionForm, type: Type): Expression {
    return { ...form, type, span: this.span };
  }

  literal(value: number | boolean | null, type: Type): Expression {
    return this.of({ kind: "literal", value }, type);
  }

  read(state: State, of: "self" | "other" = "self"): Expression {
    return this.of({ kind: "state", state, of }, state.type);
  }
}
