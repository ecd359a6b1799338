import type { Span } from "../source-text.js";
import { durationValue, numberValue, stringValue } from "./literals.js";
import { all, between, buildName, nameOf, namesOf, one, optional } from "./match.js";
import type { Match } from "./ohm.js";
import type { Argument, BinaryOperator, Expression, RecordEntry, StringLiteral } from "./tree.js";

/** As in TypeScript; higher binds tighter, and all group to the left. */
export const PRECEDENCE: Readonly<Record<BinaryOperator, number>> = {
  "??": 1,
  "||": 2,
  "&&": 3,
  "==": 4,
  "!=": 4,
  "<": 5,
  "<=": 5,
  ">": 5,
  ">=": 5,
  "+": 6,
  "-": 6,
  "*": 7,
  "/": 7,
  "%": 7,
};

/** The span takes in any parentheses around the value. */
interface Operand {
  readonly value: Expression;
  readonly span: Span;
}

export function expressionOf(parent: Match): Expression {
  return buildExpression(one(parent, "Expression"));
}

export function buildExpression({ children: [match] }: Match): Expression {
  const { span } = match;
  if (match.rule === "Lambda") {
    const parameters = optional(match, "Names", namesOf) ?? namesOf(match);
    return { kind: "lambda", parameters, body: expressionOf(match), span };
  }
  const condition = applyPrecedence(
    all(match, "Operand").map(buildOperand),
    all(match, "operator"),
  );
  const [whenTrue, whenFalse] = all(match, "Expression").map(buildExpression);
  return whenTrue ? { kind: "conditional", condition, whenTrue, whenFalse, span } : condition;
}

function applyPrecedence(operands: readonly Operand[], operators: readonly Match[]): Expression {
  let next = 0;
  function climb(lowest: number): Operand {
    let left = operands[next];
    while (next < operators.length) {
      const operator = operators[next].text as BinaryOperator;
      if (PRECEDENCE[operator] < lowest) break;
      const operatorSpan = operators[next++].span;
      const right = climb(PRECEDENCE[operator] + 1);
      const span = between(left, right);
      const sides = { left: left.value, right: right.value };
      left = { value: { kind: "binary", operator, operatorSpan, ...sides, span }, span };
    }
    return left;
  }
  return climb(0).value;
}

function buildOperand(match: Match): Operand {
  const primary = one(match, "Primary");
  let value = buildPrimary(primary.children[0]);
  for (const suffix of all(match, "Access", "Arguments", "Index")) {
    value = applySuffix(value, suffix, between(primary, suffix));
  }
  for (const prefix of all(match, "prefix").reverse()) {
    const operator = prefix.text as "-" | "!";
    value = { kind: "unary", operator, operand: value, span: between(prefix, match) };
  }
  return { value, span: match.span };
}

function applySuffix(object: Expression, suffix: Match, span: Span): Expression {
  if (suffix.rule === "Access") return { kind: "member", object, name: nameOf(suffix), span };
  if (suffix.rule === "Index") return { kind: "index", object, index: expressionOf(suffix), span };
  return { kind: "call", callee: object, arguments: argumentsOf(suffix), span };
}

function buildPrimary(match: Match): Expression {
  const { text, span } = match;
  switch (match.rule) {
    case "name":
      if (text === "null") return { kind: "null", span };
      if (text === "true" || text === "false")
        return { kind: "bool", value: text === "true", span };
      return { kind: "name", name: buildName(match), span };
    case "duration":
      return { kind: "duration", milliseconds: durationValue(text), span };
    case "number":
      return {
        kind: "number",
        type: /[.e]/i.test(text) ? "float" : "int",
        value: numberValue(text),
        span,
      };
    case "string":
      return buildString(match);
    case "Record":
      return {
        kind: "record",
        entries: all(match, "Spread", "Entry", "Shorthand").map(buildEntry),
        span,
      };
    case "List":
      return { kind: "list", items: match.children.map(buildExpression), span };
    default:
      return expressionOf(match);
  }
}

export function buildString({ text, span }: Match): StringLiteral {
  return { kind: "string", value: stringValue(text), span };
}

function buildEntry(match: Match): RecordEntry {
  const { span } = match;
  if (match.rule === "Spread") return { kind: "spread", value: expressionOf(match), span };
  let name = nameOf(match);
  if (match.rule === "Entry") {
    return { kind: "field", name, value: expressionOf(match), shorthand: false, span };
  }
  let value: Expression = { kind: "name", name, span: name.span };
  for (const access of all(match, "Access")) {
    name = nameOf(access);
    value = applySuffix(value, access, between(match, access));
  }
  return { kind: "field", name, value, shorthand: true, span };
}

export function argumentsOf(parent: Match): Argument[] {
  return all(parent, "Argument").map((match) => ({
    name: optional(match, "name", buildName),
    value: expressionOf(match),
    span: match.span,
  }));
}
