// Finds what a call calls.
import type * as Syntax from "../../syntax/tree.js";
import type { Expression, Variable } from "../../typed/index.js";
import { nullable } from "../../types.js";
import { matchArguments } from "./arguments.js";
import { coerce, coerceForImport, coerceOperand } from "./coerce.js";
import { errorAt, recordName, report, spanIn, type Context } from "./context.js";
import { checkExpression } from "./expressions.js";
import { checkLibraryCall } from "./library-calls.js";
import { libraryFunctions } from "./library.js";
import { checkMethodCall } from "./methods.js";
import type { Binding } from "./scope.js";
import { timerFunctions } from "./timers.js";

type Callable = Extract<Binding, { kind: "function" | "lambda" }>;

export function checkCall(call: Syntax.CallExpression, context: Context): Expression {
  const { callee } = call;
  if (callee.kind === "member") return checkMethodCall(callee, call, context);
  if (callee.kind !== "name") return report(context, "not-callable", callee.span, {});
  const { name } = callee;
  const intercepted = context.interceptCall?.(name, call, context);
  if (intercepted) return intercepted;

  const binding = context.scope.lookup(
    name,
    ({ kind }) => kind === "function" || kind === "lambda",
  );
  if (binding?.kind === "function" || binding?.kind === "lambda") {
    const result = checkDefinedCall(binding, name.text, call, context);
    recordName(context, name, binding.kind, result.type, binding.definition);
    return result;
  }
  const other = context.scope.lookup(name);
  if (other?.kind === "error") return errorAt(context, call.span);
  const entry = libraryFunctions.get(name.text);
  if (!entry || (entry.preludeOnly && !context.preludeUse)) {
    return reportUnknown(name, other, call, context);
  }
  const result = checkLibraryCall(entry, call, context);
  recordName(context, name, "library", result.type);
  return result;
}

function reportUnknown(
  { text: name, span }: Syntax.Name,
  binding: Binding | undefined,
  call: Syntax.CallExpression,
  context: Context,
): Expression {
  if (timerFunctions.has(name)) return report(context, "misplaced-timer", span, { name });
  if ((name === "min" || name === "max") && call.arguments.length > 1) {
    return report(context, "min-max-of-values", span, { name });
  }
  if (binding) {
    const what = binding.kind === "declaration" ? binding.what : undefined;
    return report(context, "not-callable", span, { name, what });
  }
  const library = [...libraryFunctions.values()].filter((e) => !e.preludeOnly).map((e) => e.name);
  const known = [...(context.otherCallables ?? []), ...library, ...context.scope.names()];
  return report(context, "unknown-function", span, {
    name,
    known: [...known, ...timerFunctions.keys()],
  });
}

function checkDefinedCall(
  binding: Callable,
  name: string,
  call: Syntax.CallExpression,
  context: Context,
): Expression {
  const span = spanIn(context, call.span);
  const { parameters } = binding.kind === "function" ? binding.callee : binding.lambda;
  const defaults = binding.kind === "function" ? binding.defaults : undefined;
  // A lambda's parameters may share the name `_`.
  const labelOf = (parameter: Variable, index: number): string =>
    parameter.name === "_" ? `_${index + 1}` : parameter.name;
  const shapes = parameters.map((p, i) => ({
    name: labelOf(p, i),
    optional: defaults?.has(p.name),
  }));
  const isBroken = binding.kind === "lambda" && binding.lambda.body.kind === "error";
  const matched = !isBroken && matchArguments(call.arguments, shapes, { name, span }, context);
  if (!matched) return errorAt(context, span);

  const fit =
    binding.kind === "lambda"
      ? coerce
      : binding.callee.kind === "import"
        ? coerceForImport
        : coerceOperand;
  const operands = parameters.map((parameter, index) => {
    const written = matched.get(shapes[index].name)?.value;
    const value = written ? checkExpression(written, context) : defaults?.get(parameter.name);
    return fit(value ?? errorAt(context, span), parameter.type, context);
  });
  if (binding.kind === "lambda") {
    const { lambda } = binding;
    return { kind: "apply", lambda, operands, type: lambda.body.type, span };
  }
  const { callee } = binding;
  const passesNull = operands.some(
    ({ type }, index) => type.kind === "nullable" && parameters[index].type.kind !== "nullable",
  );
  const type = passesNull ? nullable(callee.result) : callee.result;
  return { kind: "call", callee, operands, type, span };
}
