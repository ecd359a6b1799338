import { buildExpression, expressionOf } from "./build-expressions.js";
import { annotationOf } from "./build-types.js";
import { all, between, nameOf, one, optional } from "./match.js";
import type { Match } from "./ohm.js";
import type { AssignmentOperator, Block, IfStatement, Statement, StateStatement } from "./tree.js";

export function blockOf(parent: Match): Block {
  return buildBlock(one(parent, "Block"));
}

function buildBlock({ children, span }: Match): Block {
  return { statements: children.map(buildStatement), span };
}

function buildStatement(match: Match): Statement {
  const { span } = match;
  switch (match.rule) {
    case "Statement":
      return buildStatement(match.children[0]);
    case "If":
      return buildIf(match, all(match, "Branch"));
    case "For":
      return {
        kind: "for",
        variable: nameOf(match),
        list: expressionOf(match),
        body: blockOf(match),
        span,
      };
    case "Let":
      return {
        kind: "let",
        name: nameOf(match),
        type: annotationOf(match),
        value: expressionOf(match),
        span,
      };
    case "State":
      return buildState(match);
    case "Return":
      return { kind: "return", value: optional(match, "Expression", buildExpression), span };
    case "Emit":
      return { kind: "emit", value: expressionOf(match), span };
    default:
      return buildEvaluation(match);
  }
}

function buildIf(whole: Match, [branch, ...rest]: readonly Match[]): IfStatement {
  const next = rest.length > 0 ? buildIf(whole, rest) : undefined;
  return {
    kind: "if",
    condition: expressionOf(branch),
    whenTrue: blockOf(branch),
    whenFalse: next
      ? { statements: [next], span: next.span }
      : optional(whole, "Block", buildBlock),
    span: between(branch, whole),
  };
}

export function buildState(match: Match): StateStatement {
  return {
    kind: "state",
    keyword: one(match, "word").text as StateStatement["keyword"],
    name: nameOf(match),
    type: annotationOf(match),
    value: optional(match, "Expression", buildExpression),
    span: match.span,
  };
}

function buildEvaluation({ children: [left, assignment, right], span }: Match): Statement {
  if (!assignment) return { kind: "expression", value: buildExpression(left), span };
  return {
    kind: "assign",
    target: buildExpression(left),
    operator: assignment.text as AssignmentOperator,
    operatorSpan: assignment.span,
    value: buildExpression(right),
    span,
  };
}
