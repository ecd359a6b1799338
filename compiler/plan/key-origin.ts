import type { Expression, SourceStream, Stream, Variable } from "../../language/typed/index.js";
import { describeType, isNumeric, type Type, withoutNull } from "../../language/types.js";
import type { Origin, SourceField } from "./plan.js";
import { isSamePath } from "./source-usage.js";

/** Follows a string or a number, worked out from `row` of `stream`, back to the sources. */
export function originOf(value: Expression, row: Variable, stream: Stream): Origin | undefined {
  const type = withoutNull(value.type);
  if (type.kind !== "string" && !isNumeric(type)) return undefined;
  if (stream.kind === "union")
    return merged(stream.inputs.map((input) => originOf(value, row, input)));
  const path = pathIn(sideOf(value, row, stream), row);
  return path && follow(path, stream);
}

/** The field that is a source's event time as it stands, if any is. */
export function timeFieldOf(source: SourceStream): SourceField | undefined {
  const { eventTime } = source;
  const [field] = (eventTime && originOf(eventTime.at, eventTime.row, source)) ?? [];
  return field?.type.kind === "timestamp" ? field : undefined;
}

export function isSameOrigin(one: Origin, other: Origin): boolean {
  return one.length === other.length && one.every((field) => has(other, field));
}

/** A field feeds one table, so an origin of several must not share some of them with another. */
export function clashes(origin: Origin, all: readonly Origin[]): boolean {
  const overlaps = (other: Origin): boolean => origin.some((field) => has(other, field));
  return origin.length > 1 && all.some((other) => overlaps(other) && !isSameOrigin(origin, other));
}

function has(origin: Origin, { source, path }: SourceField): boolean {
  return origin.some((field) => field.source === source && isSamePath(field.path, path));
}

/** A row selects one key, so each source may give one field. */
function merged(origins: readonly (Origin | undefined)[]): Origin | undefined {
  const fields: SourceField[] = [];
  for (const field of origins.flat()) {
    if (field === undefined) return undefined;
    if (has(fields, field)) continue;
    const fits = ({ source, type }: SourceField): boolean =>
      source !== field.source && describeType(type) === describeType(field.type);
    if (!fields.every(fits)) return undefined;
    fields.push(field);
  }
  return fields;
}

/** A join's key is `row.a != null ? row.a.x : row.b.y`, and each of its inputs fills one side. */
function sideOf(value: Expression, row: Variable, stream: Stream): Expression {
  if (value.kind !== "conditional" || stream.kind !== "map" || stream.value.kind !== "record")
    return value;
  const { condition } = value;
  if (condition.kind !== "binary" || condition.operator !== "!=" || !isNull(condition.right))
    return value;
  const [name, ...deeper] = pathIn(condition.left, row) ?? [];
  const side = stream.value.entries.find((entry) => entry.name === name)?.value;
  if (side === undefined || deeper.length > 0) return value;
  if (isNull(side)) return value.whenFalse;
  return side.kind === "convert" && side.operand.type.kind === "record" ? value.whenTrue : value;
}

function isNull(value: Expression): boolean {
  return value.kind === "literal" && value.value === null;
}

function follow(path: readonly string[], stream: Stream): Origin | undefined {
  if (stream.kind === "filter") return follow(path, stream.input);
  if (stream.kind === "source") {
    const type = typeAt(stream.rowType, path);
    return type && [{ source: stream, path, type }];
  }
  if (stream.kind !== "map" || stream.value.kind !== "record") return undefined;
  const entry = stream.value.entries.find(({ name }) => name === path[0]);
  const start = entry && pathIn(entry.value, stream.row);
  return start && follow([...start, ...path.slice(1)], stream.input);
}

export function pathIn(value: Expression, row: Variable): string[] | undefined {
  if (value.kind === "nonNull" || value.kind === "convert") return pathIn(value.operand, row);
  if (value.kind === "variable") return value.variable === row ? [] : undefined;
  const record = value.kind === "field" ? pathIn(value.record, row) : undefined;
  return value.kind === "field" && record ? [...record, value.name] : undefined;
}

/** Undefined within a nullable record, whose fields a reader may leave as they were. */
function typeAt(type: Type, [name, ...rest]: readonly string[]): Type | undefined {
  if (name === undefined) return type;
  const field = type.kind === "record" ? type.fields.find((each) => each.name === name) : undefined;
  return field && typeAt(field.type, rest);
}
