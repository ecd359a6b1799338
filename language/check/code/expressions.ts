// The entry to expressions, and the forms that need no file of their own.
import type * as Syntax from "../../syntax/tree.js";
import type { Expression, Lambda, Variable } from "../../typed/index.js";
import {
  BOOL,
  DURATION,
  ERROR,
  INT,
  listOf,
  NEVER,
  nullable,
  STRING,
  withoutNull,
  type Type,
} from "../../types.js";
import { checkCall } from "./calls.js";
import { coerce, coerceOperand, unify } from "./coerce.js";
import { fold } from "./constants.js";
import { errorAt, recordName, report, spanIn, withScope, type Context } from "./context.js";
import { checkMember, checkName } from "./names.js";
import { assuming } from "./narrowing.js";
import { checkBinary, checkUnary } from "./operators.js";
import { checkRecord } from "./records.js";
import { hasError, isTooLarge, TYPE_LIMITS } from "./type-relations.js";
import { isLiteral, literal } from "./values.js";

export function checkExpression(syntax: Syntax.Expression, context: Context): Expression {
  const form = checkForm(syntax, context);
  const isRefused = syntax.kind !== "name" && isTooLarge(form.type);
  const expression = isRefused ? report(context, "type-too-large", syntax.span, TYPE_LIMITS) : form;
  if (!context.preludeUse)
    context.recorder?.expression(syntax.span, expression.type, context.scope);
  return expression;
}

export function checkAs(syntax: Syntax.Expression, type: Type, context: Context): Expression {
  return coerce(checkExpression(syntax, context), type, context);
}

/** Gives a plain bool, in which null counts as false. */
export function checkCondition(syntax: Syntax.Expression, context: Context): Expression {
  const left = checkExpression(syntax, context);
  const { type, span } = left;
  if (type.kind === "bool") return left;
  if (hasError(type)) return errorAt(context, span);
  if (isLiteral(left, null)) return literal(false, BOOL, span);
  if (withoutNull(type).kind !== "bool")
    return report(context, "condition-not-bool", span, { type });
  const right = literal(true, BOOL, span);
  return fold({ kind: "binary", operator: "==", left, right, type: BOOL, span }, context);
}

function checkForm(syntax: Syntax.Expression, context: Context): Expression {
  const span = spanIn(context, syntax.span);
  switch (syntax.kind) {
    case "number":
      return checkNumber(syntax.value, { kind: syntax.type }, syntax, context);
    case "duration":
      return checkNumber(syntax.milliseconds, DURATION, syntax, context);
    case "string":
      return literal(syntax.value, STRING, span);
    case "bool":
      return literal(syntax.value, BOOL, span);
    case "null":
      return literal(null, nullable(NEVER), span);
    case "name":
      return checkName(syntax.name, context);
    case "member":
      return checkMember(syntax, context);
    case "index":
      return checkIndex(syntax, context);
    case "call":
      return checkCall(syntax, context);
    case "unary":
      return checkUnary(syntax, context);
    case "binary":
      return checkBinary(syntax, context);
    case "conditional":
      return checkConditional(syntax, context);
    case "record":
      return checkRecord(syntax, context);
    case "list": {
      const items = syntax.items.map((item) => checkExpression(item, context));
      const { values, type } = unify(items, "a list's items", context);
      return { kind: "list", items: values, type: listOf(type), span };
    }
    case "lambda":
      return report(context, "misplaced-lambda", span);
  }
}

function checkNumber(
  value: number,
  type: Type,
  syntax: Syntax.Expression,
  context: Context,
): Expression {
  const fits = type.kind === "float" ? Number.isFinite(value) : Number.isSafeInteger(value);
  const span = spanIn(context, syntax.span);
  return fits ? literal(value, type, span) : report(context, "number-out-of-range", span);
}

function checkIndex(syntax: Syntax.IndexExpression, context: Context): Expression {
  const span = spanIn(context, syntax.span);
  const list = checkExpression(syntax.object, context);
  const written = checkExpression(syntax.index, context);
  const listType = withoutNull(list.type);
  if (listType.kind === "error") return errorAt(context, span);
  if (listType.kind !== "list")
    return report(context, "expected-list", list.span, { type: list.type, use: "index" });
  if (written.kind === "literal" && typeof written.value === "number" && written.value < 0) {
    if (!context.neverRuns) report(context, "negative-index", written.span);
  }
  const index = coerceOperand(written, INT, context);
  return fold({ kind: "index", list, index, type: nullable(listType.element), span }, context);
}

function checkConditional(syntax: Syntax.ConditionalExpression, context: Context): Expression {
  const span = spanIn(context, syntax.span);
  const condition = checkCondition(syntax.condition, context);
  const branches = [
    checkExpression(syntax.whenTrue, assuming(context, condition, true)),
    checkExpression(syntax.whenFalse, assuming(context, condition, false)),
  ];
  const { values, type } = unify(branches, "the two branches", context);
  const [whenTrue, whenFalse] = values;
  if (type.kind === "error") return errorAt(context, span);
  if (condition.kind === "literal") return { ...(condition.value ? whenTrue : whenFalse), span };
  return { kind: "conditional", condition, whenTrue, whenFalse, type, span };
}

/** The lambda has exactly these parameters, even after a report. */
export function checkLambda(
  syntax: Syntax.Expression,
  parameterTypes: readonly Type[],
  context: Context,
  result?: Type,
): Lambda {
  const count = parameterTypes.length;
  if (syntax.kind !== "lambda" || syntax.parameters.length !== count) {
    const found = syntax.kind === "lambda" ? syntax.parameters.length : undefined;
    const body = report(context, "expected-lambda", syntax.span, { count, found });
    return { parameters: parameterTypes.map((type) => ({ name: "value", type })), body };
  }
  let { scope } = context;
  const parameters = syntax.parameters.map((name, index): Variable => {
    const variable = { name: name.text, type: parameterTypes[index] ?? ERROR };
    const earlier = syntax.parameters.slice(0, index).find(({ text }) => text === name.text);
    if (earlier && name.text !== "_") {
      report(context, "repeated-local", name.span, { name: name.text, earlier: earlier.span });
    }
    recordName(context, name, "variable", variable.type, name.span);
    scope = scope.with(name.text, { kind: "variable", variable, definition: name.span });
    return variable;
  });
  const inner = withScope(context, scope);
  if (result?.kind === "bool") return { parameters, body: checkCondition(syntax.body, inner) };
  const body = checkExpression(syntax.body, inner);
  return { parameters, body: result ? coerce(body, result, inner) : body };
}
