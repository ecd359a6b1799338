// The plainest reading of typed code, as a reference for what is generated from it.
import type { Block, Expression, Lambda } from "../../../language/typed/index.js";
import { type Type, withoutNull } from "../../../language/types.js";

const equal = (a, b) =>
  a !== null && b !== null && typeof a === "object"
    ? Object.keys(a).length === Object.keys(b).length &&
      Object.keys(a).every((key) => equal(a[key], b[key]))
    : a === b;

const OPERATIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  stringLength: (text) => text.length,
  listLength: (list) => list.length,
  upper: (text) => text.toUpperCase(),
  concat: (a, b) => [...a, ...b],
};

function reshape(value, type: Type) {
  const plain = withoutNull(type);
  if (value === null || plain.kind !== "record") return value;
  return Object.fromEntries(plain.fields.map(({ name }) => [name, value[name]]));
}

function evaluate(node: Expression, values: Map<unknown, unknown>) {
  const of = (child: Expression) => evaluate(child, values);
  const strict = (operands: readonly Expression[], operation) => {
    const given = operands.map(of);
    const result = given.includes(null) ? null : (operation(...given) ?? null);
    return result === 0 && withoutNull(node.type).kind === "int" ? 0 : result;
  };
  const bound = (variables, given) =>
    new Map([...values, ...variables.map((variable, index) => [variable, given[index]])]);
  const callable =
    ({ parameters, body }: Lambda) =>
    (...given) =>
      evaluate(body, bound(parameters, given));
  switch (node.kind) {
    case "literal":
      return node.value;
    case "variable":
      return values.get(node.variable);
    case "field":
      return strict([node.record], (record) => record[node.name]);
    case "index":
      return strict([node.list, node.index], (list, index) => list[index]);
    case "record":
      return Object.fromEntries(node.entries.map(({ name, value }) => [name, of(value)]));
    case "list":
      return node.items.map(of);
    case "unary":
      return strict([node.operand], (value) => (node.operator === "-" ? -value : !value));
    case "conditional":
      return of(of(node.condition) ? node.whenTrue : node.whenFalse);
    case "convert":
    case "nonNull":
      return reshape(of(node.operand), node.type);
    case "library":
      return strict(node.operands, OPERATIONS[node.name]);
    case "listLambda":
      return strict([node.list], (list) => list[node.name](callable(node.lambda)));
    case "apply":
      return callable(node.lambda)(...node.operands.map(of));
    case "call":
      return strict(node.operands, (...given) =>
        interpret(node.callee["body"], bound(node.callee.parameters, given)),
      );
    case "binary": {
      const { operator, left, right } = node;
      if (operator === "&&") return of(left) && of(right);
      if (operator === "||") return of(left) || of(right);
      if (operator === "??") return of(left) ?? of(right);
      if (operator === "==") return equal(of(left), of(right));
      if (operator === "!=") return !equal(of(left), of(right));
      if (operator === "<") return strict([left, right], (a, b) => a < b) ?? false;
      if (operator === ">=") return strict([left, right], (a, b) => a >= b) ?? false;
      return strict([left, right], OPERATIONS[operator]);
    }
  }
  throw new Error(`No reference for ${node.kind}`);
}

/** Undefined if the block ends without a `return`. */
export function interpret(block: Block, values: Map<unknown, unknown>) {
  for (const statement of block) {
    let result;
    if (statement.kind === "return") return evaluate(statement.value, values);
    if (statement.kind === "let" || statement.kind === "assign") {
      values.set(statement.variable, evaluate(statement.value, values));
    } else if (statement.kind === "if") {
      const holds = evaluate(statement.condition, values);
      result = interpret(holds ? statement.whenTrue : statement.whenFalse, values);
    } else if (statement.kind === "for") {
      for (const item of evaluate(statement.list, values)) {
        result = interpret(statement.body, values.set(statement.variable, item));
        if (result !== undefined) break;
      }
    }
    if (result !== undefined) return result;
  }
}
