import type { Expression, SourceStream, Stream, Variable } from "../../language/typed/index.js";
import { isNumeric, type Type, withoutNull } from "../../language/types.js";
import type { SourceField } from "./plan.js";

/** Follows a string or a number, worked out from `row` of `stream`, back through filters and maps. */
export function originOf(
  value: Expression,
  row: Variable,
  stream: Stream,
): SourceField | undefined {
  const type = withoutNull(value.type);
  const path = type.kind === "string" || isNumeric(type) ? pathIn(value, row) : undefined;
  return path && follow(path, stream);
}

/** The field that is a source's event time as it stands, if any is. */
export function timeFieldOf(source: SourceStream): SourceField | undefined {
  const { eventTime } = source;
  const field = eventTime && originOf(eventTime.at, eventTime.row, source);
  return field?.type.kind === "timestamp" ? field : undefined;
}

function follow(path: readonly string[], stream: Stream): SourceField | undefined {
  if (stream.kind === "filter") return follow(path, stream.input);
  if (stream.kind === "source") {
    const type = typeAt(stream.rowType, path);
    return type && { source: stream, path, type };
  }
  if (stream.kind !== "map" || stream.value.kind !== "record") return undefined;
  const entry = stream.value.entries.find(({ name }) => name === path[0]);
  const start = entry && pathIn(entry.value, stream.row);
  return start && follow([...start, ...path.slice(1)], stream.input);
}

function pathIn(value: Expression, row: Variable): string[] | undefined {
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
