// Visits typed code, parents first. It goes into lambdas, but not into the bodies of callees.
import type { Block, Expression, Statement } from "./code.js";

export type ExpressionVisitor = (expression: Expression, parent: Expression | undefined) => void;

export function walkExpression(expression: Expression, visit: ExpressionVisitor): void {
  const walk = (current: Expression, parent: Expression | undefined): void => {
    visit(current, parent);
    for (const child of childrenOf(current)) walk(child, current);
  };
  walk(expression, undefined);
}

export function walkBlock(
  block: Block,
  visit: ExpressionVisitor,
  visitStatement?: (statement: Statement) => void,
): void {
  for (const statement of block) {
    visitStatement?.(statement);
    const expression = expressionOf(statement);
    if (expression !== undefined) walkExpression(expression, visit);
    for (const inner of blocksOf(statement)) walkBlock(inner, visit, visitStatement);
  }
}

/** In the order of evaluation. */
export function childrenOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "literal":
    case "variable":
    case "state":
    case "context":
    case "newCollection":
    case "error":
      return [];
    case "field":
      return [expression.record];
    case "index":
      return [expression.list, expression.index];
    case "record":
      return expression.entries.map((entry) => entry.value);
    case "list":
      return expression.items;
    case "unary":
    case "convert":
    case "nonNull":
      return [expression.operand];
    case "binary":
      return [expression.left, expression.right];
    case "conditional":
      return [expression.condition, expression.whenTrue, expression.whenFalse];
    case "library":
    case "call":
      return expression.operands;
    case "listLambda":
      return [expression.list, expression.lambda.body];
    case "collectionMethod":
      return [expression.collection, ...expression.operands];
    case "apply":
      return [...expression.operands, expression.lambda.body];
  }
}

function expressionOf(statement: Statement): Expression | undefined {
  switch (statement.kind) {
    case "if":
      return statement.condition;
    case "for":
      return statement.list;
    case "timer":
      return statement.time;
    case "answer":
      return undefined;
    default:
      return statement.value;
  }
}

function blocksOf(statement: Statement): readonly Block[] {
  if (statement.kind === "if") return [statement.whenTrue, statement.whenFalse];
  return statement.kind === "for" ? [statement.body] : [];
}
