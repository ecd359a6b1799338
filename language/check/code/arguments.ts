// Pairs a call's arguments with the parameters of what it calls.
import type { Span } from "../../source-text.js";
import type { Argument } from "../../syntax/tree.js";
import { report, type Context } from "./context.js";
import { checkExpression } from "./expressions.js";

export interface ParameterShape {
  readonly name: string;
  readonly optional?: boolean;
  /** Never filled by position, like `where:`. */
  readonly namedOnly?: boolean;
}

/** The arguments by parameter name, or undefined after a report. `call.span` is the whole call. */
export function matchArguments(
  written: readonly Argument[],
  parameters: readonly ParameterShape[],
  call: { readonly name: string; readonly span: Span },
  context: Context,
): Map<string, Argument> | undefined {
  const callee = call.name;
  const names = parameters.map(({ name }) => name);
  const positional = parameters.filter(({ namedOnly }) => !namedOnly).map(({ name }) => name);
  const matched = new Map<string, Argument>();
  let followsName = false;
  for (const [index, argument] of written.entries()) {
    const name = argument.name?.text ?? positional.at(index);
    if (!argument.name && followsName) {
      report(context, "argument-after-named", argument.span);
    } else if (name === undefined) {
      report(context, "too-many-arguments", argument.span, { callee, positional, names });
    } else if (argument.name && !names.includes(name)) {
      report(context, "unknown-argument", argument.name.span, { callee, name, names });
    } else if (matched.has(name)) {
      report(context, "repeated-argument", argument.span, { name });
    } else {
      matched.set(name, argument);
    }
    followsName ||= argument.name !== undefined;
    if (name === undefined) break;
  }
  if (matched.size < written.length) return overhear(written, context);
  const required = parameters.filter(({ optional }) => !optional).map(({ name }) => name);
  const missing = required.filter((name) => !matched.has(name));
  if (missing.length === 0) return matched;
  report(context, "missing-argument", call.span, { callee, missing, required });
  return overhear(written, context);
}

/** An editor still wants to know the names in a call that is unfinished. */
function overhear(written: readonly Argument[], context: Context): undefined {
  if (context.recorder) for (const { value } of written) checkExpression(value, context);
}
