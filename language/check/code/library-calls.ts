// Fits a call to one of a library entry's signatures.
import type { Span } from "../../source-text.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Expression, LibraryFunction, ListMethod } from "../../typed/index.js";
import {
  listOf,
  NEVER,
  nullable,
  STRING,
  withoutNull,
  type ScalarKind,
  type Type,
} from "../../types.js";
import { matchArguments } from "./arguments.js";
import { readLiteralsAs, widenOperand } from "./coerce.js";
import { fold } from "./constants.js";
import { errorAt, report, spanIn, type Context } from "./context.js";
import { checkExpression } from "./expressions.js";
import {
  describeSignature,
  type LibraryEntry,
  type LibraryParameter,
  type Signature,
} from "./library.js";
import { checkZone } from "./time-text.js";
import { commonType, hasError, isAssignable, isScalar, nullableLike } from "./type-relations.js";
import { literal } from "./values.js";

interface Pair {
  readonly parameter: LibraryParameter;
  readonly operand: Expression;
}

export function checkLibraryCall(
  entry: LibraryEntry,
  call: Syntax.CallExpression,
  context: Context,
  receiver?: Expression,
): Expression {
  const span = spanIn(context, call.span);
  const checked = new Map(call.arguments.map((a) => [a, checkExpression(a.value, context)]));
  const written = [...(receiver ? [receiver] : []), ...checked.values()];
  if (written.some(({ type }) => hasError(type))) return errorAt(context, span);
  const candidates = entry.signatures.filter((signature) => takes(signature, written.length));
  const attempts: [Signature, Pair[]][] = [];
  for (const signature of candidates.length > 0 ? candidates : entry.signatures.slice(-1)) {
    const order = arrange(entry.name, signature, call, receiver ? 1 : 0, context);
    if (!order) return errorAt(context, span);
    const operands = [
      ...(receiver ? [receiver] : []),
      ...order.flatMap((a) => checked.get(a) ?? []),
    ];
    const { parameters } = signature;
    const last = parameters.length - 1;
    const pairs = operands.map((operand, i) => ({
      operand,
      parameter: parameters[Math.min(i, last)],
    }));
    const result = apply(signature, pairs, span, context);
    if (result) return result;
    attempts.push([signature, pairs]);
  }
  for (const [signature, pairs] of attempts) {
    const result = apply(signature, readLiterals(pairs, context), span, context);
    if (result) return result;
  }
  return report(context, "no-matching-signature", call.span, {
    name: entry.name,
    types: written.map(({ type }) => type),
    signatures: entry.signatures.map((s) =>
      describeSignature(entry.name, s, receiver !== undefined),
    ),
  });
}

function takes({ parameters }: Signature, count: number): boolean {
  const required = parameters.filter(({ optional, rest }) => !optional && !rest);
  return count >= required.length && (count <= parameters.length || parameters.some((p) => p.rest));
}

/** The arguments in the order of the parameters. */
function arrange(
  name: string,
  signature: Signature,
  call: Syntax.CallExpression,
  skipped: number,
  context: Context,
): Syntax.Argument[] | undefined {
  const fixed = signature.parameters.slice(skipped).filter(({ rest }) => !rest);
  const count = signature.parameters.some(({ rest }) => rest) ? fixed.length : Infinity;
  const written = call.arguments.slice(0, count);
  const matched = matchArguments(written, fixed, { name, span: call.span }, context);
  if (!matched) return undefined;
  return [...fixed.flatMap((p) => matched.get(p.name) ?? []), ...call.arguments.slice(count)];
}

/** A second try, in which strings may be timestamps and numbers may lack a unit. */
function readLiterals(pairs: readonly Pair[], context: Context): Pair[] {
  const generic = pairs.filter(({ parameter }) => isGeneric(parameter.type));
  const time = generic
    .map(boundBy)
    .find((type) => /^(timestamp|duration)$/.test(withoutNull(type).kind));
  return pairs.map(({ parameter, operand }) => ({
    parameter,
    operand: readLiteralsAs(operand, instantiate(parameter.type, time ?? NEVER), context),
  }));
}

function apply(
  signature: Signature,
  pairs: readonly Pair[],
  span: Span,
  context: Context,
): Expression | undefined {
  if (pairs.some(({ operand }) => hasError(operand.type))) return errorAt(context, span);
  let variable: Type | undefined = NEVER;
  for (const pair of pairs.filter(({ parameter }) => isGeneric(parameter.type))) {
    variable &&= commonType(variable, boundBy(pair));
  }
  const needsScalar = pairs.some(({ parameter }) => parameter.type.includes("S"));
  if (!variable || (needsScalar && !isScalar(withoutNull(variable)))) return undefined;

  const operands: Expression[] = [];
  const passingNull: Expression[] = [];
  for (const { parameter, operand } of pairs) {
    // `[S?]` takes a list with or without nulls as it is.
    const type = instantiate(parameter.type.replace("S?", "S"), variable);
    if (!isAssignable(withoutNull(operand.type), type)) return undefined;
    if (parameter.name === "zone") {
      const zone = checkZone(operand, context);
      if (zone === undefined) return errorAt(context, span);
      operands.push(literal(zone, STRING, operand.span));
    } else {
      operands.push(widenOperand(operand, type));
    }
    if (type.kind !== "nullable") passingNull.push(operand);
  }
  if (signature.operation === "convert") return { ...operands[0], span };
  const name = signature.operation as LibraryFunction | ListMethod;
  const type = nullableLike(instantiate(signature.result, variable), ...passingNull);
  return fold({ kind: "library", name, operands, type, span }, context);
}

function isGeneric(pattern: string): boolean {
  return /[ST]/.test(pattern);
}

/** What an operand makes of the signature's `S` or `T`. */
function boundBy({ parameter, operand }: Pair): Type {
  const type = withoutNull(operand.type);
  if (!parameter.type.startsWith("[")) return type;
  return type.kind === "list" ? type.element : NEVER;
}

function instantiate(pattern: string, variable: Type): Type {
  if (pattern.endsWith("?")) return nullable(instantiate(pattern.slice(0, -1), variable));
  if (pattern.startsWith("[")) return listOf(instantiate(pattern.slice(1, -1), variable));
  return isGeneric(pattern) ? variable : { kind: pattern as ScalarKind };
}
