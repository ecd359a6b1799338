// Slices add a window's rows in groups and merge the groups in time order, not arrival order. That
// is exact only for an aggregate that gives the same however its rows are grouped and ordered.
import type { Aggregate, Block, Expression, State } from "../../language/typed/index.js";
import { walkExpression } from "../../language/typed/walk.js";
import { isNumeric } from "../../language/types.js";

/** `state = state ⊕ operand`, for a ⊕ that is commutative and associative. */
interface Update {
  readonly operation: string;
  readonly operand: Expression;
}

/**
 * The prelude's aggregates are written to be order-free. A job's own is if `add` only ever updates
 * each state with one such operation, and `merge` does the same with the other's state.
 */
export function isOrderFree(aggregate: Aggregate): boolean {
  if (aggregate.merge === undefined) return false;
  if (aggregate.builtIn !== undefined) return true;
  const operations = new Map<State, string>();
  for (const statement of aggregate.merge) {
    if (statement.kind !== "setState" || operations.has(statement.state)) return false;
    const { state, value } = statement;
    const update = updateOf(state, value);
    if (update === undefined || !isState(update.operand, state, "other")) return false;
    // Each slice starts from the first value, so a sum would count it many times.
    const startsAtZero = state.initial.kind === "literal" && state.initial.value === 0;
    if (update.operation === "+" && !startsAtZero) return false;
    operations.set(state, update.operation);
  }
  return onlyUpdates(aggregate.add, operations);
}

function onlyUpdates(block: Block, operations: ReadonlyMap<State, string>): boolean {
  return block.every((statement) => {
    switch (statement.kind) {
      case "setState": {
        const update = updateOf(statement.state, statement.value);
        if (update === undefined) return false;
        return update.operation === operations.get(statement.state) && !readsState(update.operand);
      }
      case "let":
      case "assign":
        return !readsState(statement.value);
      case "if":
        return (
          !readsState(statement.condition) &&
          onlyUpdates([...statement.whenTrue, ...statement.whenFalse], operations)
        );
      case "for":
        return !readsState(statement.list) && onlyUpdates(statement.body, operations);
      default:
        return statement.kind === "return";
    }
  });
}

function updateOf(state: State, value: Expression): Update | undefined {
  const [operation, operands] = operationOf(value);
  if (operands.length !== 2 || state.type.kind === "nullable") return undefined;
  const own = operands.findIndex((operand) => isState(operand, state, "self"));
  return own < 0 ? undefined : { operation, operand: operands[1 - own] };
}

function operationOf(value: Expression): [string, readonly Expression[]] {
  if (value.kind === "library" && ["least", "greatest"].includes(value.name)) {
    return [value.name, value.operands];
  }
  if (value.kind !== "binary") return ["", []];
  const commutes =
    value.operator === "+" ? isNumeric(value.type) : /^(&&|\|\|)$/.test(value.operator);
  return [value.operator, commutes ? [value.left, value.right] : []];
}

function isState(expression: Expression, state: State, of: "self" | "other"): boolean {
  return expression.kind === "state" && expression.state === state && expression.of === of;
}

function readsState(expression: Expression): boolean {
  let found = false;
  walkExpression(expression, (part) => (found ||= part.kind === "state"));
  return found;
}
