// The types of unary and binary operations.
import type { Span } from "../../source-text.js";
import type * as Syntax from "../../syntax/tree.js";
import type { ArithmeticOperator, ComparisonOperator, Expression } from "../../typed/index.js";
import {
  BOOL,
  DURATION,
  FLOAT,
  nullable,
  withoutNull,
  type ScalarKind,
  type Type,
} from "../../types.js";
import { readLiteralsAs, widen, widenOperand } from "./coerce.js";
import { fold } from "./constants.js";
import { errorAt, report, spanIn, type Context } from "./context.js";
import { checkCondition, checkExpression } from "./expressions.js";
import { preferringField } from "./names.js";
import { assuming } from "./narrowing.js";
import { commonType, hasError, isNumber, isScalar, nullableLike } from "./type-relations.js";
import { isLiteral, literal } from "./values.js";

/** Arithmetic on anything but two numbers. */
const mixedArithmetic: Readonly<Record<string, ScalarKind | undefined>> = {
  "string + string": "string",
  "timestamp - timestamp": "duration",
  "timestamp + duration": "timestamp",
  "timestamp - duration": "timestamp",
  "duration + timestamp": "timestamp",
  "duration + duration": "duration",
  "duration - duration": "duration",
  "duration % duration": "duration",
  "duration / duration": "float",
  "duration * int": "duration",
  "duration * float": "duration",
  "duration / int": "duration",
  "duration / float": "duration",
  "int * duration": "duration",
  "float * duration": "duration",
};

const paneTimings = ["early", "onTime", "late"];

/** An operation's whole span, and that of its operator. */
interface Place {
  readonly span: Span;
  readonly operatorSpan: Span;
}

export function checkUnary(syntax: Syntax.UnaryExpression, context: Context): Expression {
  const { operator } = syntax;
  const span = spanIn(context, syntax.span);
  const operand = (operator === "!" ? checkCondition : checkExpression)(syntax.operand, context);
  const { type } = operand;
  const inner = withoutNull(type);
  if (hasError(type)) return errorAt(context, span);
  if (operator === "-" && !isNumber(inner) && inner.kind !== "duration") {
    return report(context, "operator-mismatch", span, { operator, types: [type] });
  }
  return fold({ kind: "unary", operator, operand, type, span }, context);
}

export function checkBinary(syntax: Syntax.BinaryExpression, context: Context): Expression {
  const { operator } = syntax;
  if (operator === "&&" || operator === "||") return checkLogical(syntax, operator, context);
  const left = checkExpression(preferringField(syntax.left, context), context);
  const right = checkExpression(preferringField(syntax.right, context), context);
  switch (operator) {
    case "??":
      return fallback(left, right, syntax, context);
    case "+":
    case "-":
    case "*":
    case "/":
    case "%":
      return arithmetic(operator, left, right, syntax, context);
    default:
      return comparison(operator, left, right, syntax, context);
  }
}

function checkLogical(
  syntax: Syntax.BinaryExpression,
  operator: "&&" | "||",
  context: Context,
): Expression {
  const goesOn = operator === "&&";
  const left = checkCondition(syntax.left, context);
  const right = checkCondition(syntax.right, assuming(context, left, goesOn));
  const span = spanIn(context, syntax.span);
  if (left.kind === "literal") return { ...(left.value === goesOn ? right : left), span };
  if (isLiteral(right, goesOn)) return { ...left, span };
  return { kind: "binary", operator, left, right, type: BOOL, span };
}

export function arithmetic(
  operator: ArithmeticOperator,
  left: Expression,
  right: Expression,
  place: Place,
  context: Context,
): Expression {
  const span = spanIn(context, place.span);
  if (hasError(left.type) || hasError(right.type)) return errorAt(context, span);
  const build = (result: Type, a: Expression, b: Expression): Expression => {
    const type = nullableLike(result, a, b);
    return fold({ kind: "binary", operator, left: a, right: b, type, span }, context);
  };
  const [a, b] = [withoutNull(left.type), withoutNull(right.type)];
  if (isNumber(a) && isNumber(b)) {
    const type = operator === "/" || a.kind !== b.kind ? FLOAT : a;
    if (operator === "%" && type.kind === "int" && isLiteral(right, 0) && !context.neverRuns) {
      return report(context, "division-by-zero", span);
    }
    return build(type, widenOperand(left, type), widenOperand(right, type));
  }
  const kind = mixedArithmetic[`${a.kind} ${operator} ${b.kind}`];
  if (kind) return build({ kind }, left, right);

  const wantedBeside = (other: Type, operand: Expression): Expression => {
    const wantsTime =
      operator === "-" && other.kind === "timestamp" && operand.type.kind === "string";
    if (wantsTime) return readLiteralsAs(operand, other, context);
    const wantsDuration = mixedArithmetic[`${other.kind} ${operator} duration`] && !isNumber(other);
    return wantsDuration ? readLiteralsAs(operand, DURATION, context) : operand;
  };
  const [first, second] = [wantedBeside(b, left), wantedBeside(a, right)];
  if (first !== left || second !== right)
    return arithmetic(operator, first, second, place, context);
  const types = [left.type, right.type];
  return report(context, "operator-mismatch", place.operatorSpan, { operator, types });
}

function comparison(
  operator: ComparisonOperator,
  writtenLeft: Expression,
  writtenRight: Expression,
  place: Place,
  context: Context,
): Expression {
  const span = spanIn(context, place.span);
  const left = comparedWith(writtenLeft, writtenRight, context);
  const right = comparedWith(writtenRight, writtenLeft, context);
  if (hasError(left.type) || hasError(right.type)) return errorAt(context, span);
  const common = commonType(withoutNull(left.type), withoutNull(right.type));
  const isEquality = operator === "==" || operator === "!=";
  const isOrdered = common && isScalar(common) && common.kind !== "bool";
  if (!common || common.kind === "collection" || !(isEquality || isOrdered)) {
    const types = [left.type, right.type];
    return report(context, "operator-mismatch", place.operatorSpan, { operator, types });
  }
  const nulls = [left, right].filter(isAlwaysNull).length;
  if (nulls === 2 && isEquality) return literal(operator === "==", BOOL, span);
  if (nulls > 0 && (!isEquality || left.type.kind !== right.type.kind)) {
    return literal(operator === "!=", BOOL, span);
  }
  const operands = { left: widenOperand(left, common), right: widenOperand(right, common) };
  return fold({ kind: "binary", operator, ...operands, type: BOOL, span }, context);
}

function isAlwaysNull(operand: Expression): boolean {
  return isLiteral(operand, null) || withoutNull(operand.type).kind === "never";
}

function comparedWith(operand: Expression, other: Expression, context: Context): Expression {
  const isTiming = other.kind === "context" && other.name === "paneTiming";
  if (isTiming && operand.kind === "literal" && typeof operand.value === "string") {
    if (paneTimings.includes(operand.value)) return operand;
    const details = { text: operand.value, known: paneTimings };
    return report(context, "unknown-pane-timing", operand.span, details);
  }
  return readLiteralsAs(operand, other.type, context);
}

function fallback(
  left: Expression,
  written: Expression,
  place: Place,
  context: Context,
): Expression {
  const span = spanIn(context, place.span);
  const right = readLiteralsAs(written, left.type, context);
  const type = commonType(withoutNull(left.type), right.type);
  if (!type) {
    const types = [left.type, right.type];
    return report(context, "no-common-type", right.span, { what: "the two sides of `??`", types });
  }
  if (hasError(type)) return errorAt(context, span);
  if (left.type.kind !== "nullable") return { ...widen(left, type), span };
  if (isAlwaysNull(left)) return { ...widen(right, type), span };
  const operands = { left: widen(left, nullable(type)), right: widen(right, type) };
  return fold({ kind: "binary", operator: "??", ...operands, type, span }, context);
}
