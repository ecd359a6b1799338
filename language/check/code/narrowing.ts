// What conditions show not to be null.
import type { Expression, Variable } from "../../typed/index.js";
import { childrenOf } from "../../typed/walk.js";
import { withoutNull, type Type } from "../../types.js";
import type { Context, Path } from "./context.js";
import { isLiteral } from "./values.js";

export function pathOf(expression: Expression): Path | undefined {
  switch (expression.kind) {
    case "variable":
      return { root: expression.variable, ofOther: false, fields: [] };
    case "state":
      return { root: expression.state, ofOther: expression.of === "other", fields: [] };
    case "nonNull":
      return pathOf(expression.operand);
    case "field": {
      const path = pathOf(expression.record);
      return path && { ...path, fields: [...path.fields, expression.name] };
    }
    default:
      return undefined;
  }
}

function includesPath(paths: readonly Path[], { root, ofOther, fields }: Path): boolean {
  return paths.some(
    (path) =>
      path.root === root &&
      path.ofOther === ofOther &&
      path.fields.length === fields.length &&
      path.fields.every((name, index) => name === fields[index]),
  );
}

export function sharedPaths(a: readonly Path[] = [], b: readonly Path[] = []): Path[] {
  return a.filter((path) => includesPath(b, path));
}

/** Wraps a read in `nonNull` if the context knows that much. */
export function narrowed(read: Expression, context: Context): Expression {
  const path = read.type.kind === "nullable" && pathOf(read);
  if (!path || !includesPath(context.nonNull ?? [], path)) return read;
  return { kind: "nonNull", operand: read, type: withoutNull(read.type), span: read.span };
}

/** The context of code that runs only if the condition has this outcome. */
export function assuming(context: Context, condition: Expression, outcome = true): Context {
  return {
    ...context,
    nonNull: [...(context.nonNull ?? []), ...nonNullWhen(condition, outcome)],
    neverRuns: context.neverRuns || isLiteral(condition, !outcome),
  };
}

/** Forgets what was known of a variable or state that has been assigned. */
export function forgetting(context: Context, root: Path["root"]): Context {
  const nonNull = context.nonNull?.filter((path) => path.root !== root || path.ofOther);
  return { ...context, nonNull };
}

export function afterStoring(context: Context, root: Path["root"], value: Expression): Context {
  const next = forgetting(context, root);
  const stored = value.kind === "convert" ? value.operand : value;
  if (stored.type.kind === "nullable" || root.type.kind !== "nullable") return next;
  return { ...next, nonNull: [...(next.nonNull ?? []), { root, ofOther: false, fields: [] }] };
}

function nonNullWhen(condition: Expression, outcome: boolean): Path[] {
  if (condition.kind === "unary") return nonNullWhen(condition.operand, !outcome);
  if (condition.kind !== "binary") return [];
  const { operator, left, right } = condition;
  switch (operator) {
    case "&&":
    case "||": {
      const [first, second] = [nonNullWhen(left, outcome), nonNullWhen(right, outcome)];
      return outcome === (operator === "&&") ? [...first, ...second] : sharedPaths(first, second);
    }
    case "==":
    case "!=": {
      const areEqual = outcome === (operator === "==");
      const shows = (other: Expression): boolean =>
        areEqual ? other.type.kind !== "nullable" : isLiteral(other, null);
      return [...(shows(right) ? neededBy(left) : []), ...(shows(left) ? neededBy(right) : [])];
    }
    case "??":
      return outcome && isLiteral(right, false) ? neededBy(left) : [];
    default:
      return outcome ? [...neededBy(left), ...neededBy(right)] : [];
  }
}

/** The paths that would make this value null if they were. */
function neededBy(value: Expression): Path[] {
  if (value.type.kind !== "nullable") return [];
  const path = pathOf(value);
  return [...(path ? [path] : []), ...operandsPassingNull(value).flatMap(neededBy)];
}

function operandsPassingNull(value: Expression): readonly Expression[] {
  switch (value.kind) {
    case "field":
    case "index":
    case "unary":
    case "convert":
      return childrenOf(value);
    case "binary":
      return value.operator === "??" ? [] : childrenOf(value);
    case "library":
      return value.name === "includes" ? value.operands.slice(0, 1) : value.operands;
    case "listLambda":
      return [value.list];
    case "call":
      return value.operands.filter((_, i) => value.callee.parameters[i].type.kind !== "nullable");
    default:
      return [];
  }
}

/** The type of the rows that pass a filter. */
export function narrowRow(row: Variable, condition: Expression): Type {
  return nonNullWhen(condition, true)
    .filter((path) => path.root === row)
    .reduce((type, path) => withoutNullAt(type, path.fields), row.type);
}

function withoutNullAt(type: Type, path: readonly string[]): Type {
  const inner = withoutNull(type);
  if (inner.kind === "never") return type;
  if (path.length === 0 || inner.kind !== "record") return inner;
  const fields = inner.fields.map((field) =>
    field.name === path[0] ? { ...field, type: withoutNullAt(field.type, path.slice(1)) } : field,
  );
  return { kind: "record", fields };
}
