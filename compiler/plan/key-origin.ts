import type { Expression, Stream, Variable } from "../../language/typed/index.js";
import { withoutNull } from "../../language/types.js";
import type { SourceField } from "./plan.js";

/** Follows a string, worked out from `row` of `stream`, back through filters and maps. */
export function originOf(
  value: Expression,
  row: Variable,
  stream: Stream,
): SourceField | undefined {
  const field = withoutNull(value.type).kind === "string" ? fieldOfRow(value, row) : undefined;
  if (field === undefined) return undefined;
  let origin = stream;
  while (origin.kind === "filter") origin = origin.input;
  if (origin.kind === "source") return { source: origin, field };
  if (origin.kind !== "map" || origin.value.kind !== "record") return undefined;
  const entry = origin.value.entries.find(({ name }) => name === field);
  return entry && originOf(entry.value, origin.row, origin.input);
}

function fieldOfRow(value: Expression, row: Variable): string | undefined {
  if (value.kind === "nonNull" || value.kind === "convert") return fieldOfRow(value.operand, row);
  const isOfRow =
    value.kind === "field" && value.record.kind === "variable" && value.record.variable === row;
  return isOfRow ? value.name : undefined;
}
