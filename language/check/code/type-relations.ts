// How types compare. The error type fits everywhere, so that one mistake gives one diagnostic.
import {
  describeType,
  ERROR,
  FLOAT,
  listOf,
  nullable,
  withoutNull,
  type Field,
  type RecordType,
  type Type,
} from "../../types.js";

export function isScalar(type: Type): boolean {
  return ["string", "int", "float", "bool", "timestamp", "duration"].includes(type.kind);
}

export function isNumber(type: Type): boolean {
  return type.kind === "int" || type.kind === "float";
}

export function sameType(a: Type, b: Type): boolean {
  return a === b || (a.kind === b.kind && describeType(a) === describeType(b));
}

export function hasError(type: Type): boolean {
  return type.kind === "error" || partsOf(type).some(hasError);
}

/** True of a type that a bare `null` or `[]` has left incomplete. */
export function hasNever(type: Type): boolean {
  return type.kind === "never" || partsOf(type).some(hasNever);
}

/** Steps such as `{ a: row, b: row }` double a type, and every later stage walks it. */
export const TYPE_LIMITS = { parts: 20_000, depth: 100 } as const;

export function isTooLarge(type: Type): boolean {
  let parts = 0;
  const exceeds = (part: Type, depth: number): boolean =>
    ++parts > TYPE_LIMITS.parts ||
    depth > TYPE_LIMITS.depth ||
    partsOf(part).some((inner) => exceeds(inner, depth + 1));
  return exceeds(type, 0);
}

function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case "nullable":
      return [type.inner];
    case "list":
      return [type.element];
    case "record":
      return type.fields.map((field) => field.type);
    case "collection":
      return type.elements;
    default:
      return [];
  }
}

export function fieldOf(type: RecordType, name: string): Field | undefined {
  return type.fields.find((field) => field.name === name);
}

/** `type`, nullable if any of the operands is. */
export function nullableLike(type: Type, ...operands: readonly { type: Type }[]): Type {
  return operands.some((operand) => operand.type.kind === "nullable") ? nullable(type) : type;
}

export function isAssignable(from: Type, to: Type): boolean {
  if (from.kind === "error" || to.kind === "error" || from.kind === "never") return true;
  switch (to.kind) {
    case "nullable":
      return isAssignable(withoutNull(from), to.inner);
    case "float":
      return isNumber(from);
    case "list":
      return from.kind === "list" && isAssignable(from.element, to.element);
    case "record":
      return (
        from.kind === "record" &&
        from.fields.length === to.fields.length &&
        to.fields.every(({ name, type }) => {
          const field = fieldOf(from, name);
          return field !== undefined && isAssignable(field.type, type);
        })
      );
    default:
      return sameType(from, to);
  }
}

/** `from` without the fields, at any depth, that `to` lacks. */
export function trimmedTo(from: Type, to: Type): Type {
  const wanted = withoutNull(to);
  if (from.kind === "nullable") return nullable(trimmedTo(from.inner, wanted));
  if (from.kind === "list" && wanted.kind === "list") {
    return listOf(trimmedTo(from.element, wanted.element));
  }
  if (from.kind !== "record" || wanted.kind !== "record") return from;
  const fields = from.fields.flatMap(({ name, type }) => {
    const field = fieldOf(wanted, name);
    return field ? [{ name, type: trimmedTo(type, field.type) }] : [];
  });
  return { kind: "record", fields };
}

/** The narrowest type that both widen to. Fields keep the order of `a`. */
export function commonType(a: Type, b: Type): Type | undefined {
  if (a.kind === "error" || b.kind === "error") return ERROR;
  if (a.kind === "never") return b;
  if (b.kind === "never" || sameType(a, b)) return a;
  if (a.kind === "nullable" || b.kind === "nullable") {
    const inner = commonType(withoutNull(a), withoutNull(b));
    return inner && nullable(inner);
  }
  if (isNumber(a) && isNumber(b)) return FLOAT;
  if (a.kind === "list" && b.kind === "list") {
    const element = commonType(a.element, b.element);
    return element && listOf(element);
  }
  return a.kind === "record" && b.kind === "record" ? commonRecord(a, b) : undefined;
}

function commonRecord(a: RecordType, b: RecordType): Type | undefined {
  if (a.fields.length !== b.fields.length) return undefined;
  const fields: Field[] = [];
  for (const field of a.fields) {
    const other = fieldOf(b, field.name);
    const type = other && commonType(field.type, other.type);
    if (!type) return undefined;
    fields.push({
      name: field.name,
      type,
      ...(field.definition && { definition: field.definition }),
    });
  }
  return { kind: "record", fields };
}
