import { withoutNull, type Type } from "../../../../language/types.js";
import type { ModuleBuilder } from "../module-builder.js";
import { propertyAccess } from "../names.js";
import { jsonWriter } from "./json.js";

export interface Column {
  readonly name: string;
  /** Gives the column's value in `row` to `out`, a `wdsl.CellWriter`. */
  readonly statement: string;
}

const METHODS: Partial<Record<Type["kind"], string>> = {
  string: "string",
  int: "number",
  float: "number",
  duration: "number",
  bool: "bool",
  timestamp: "timestamp",
};

/** A row's flat form. A record's fields stand in for it, and are all null where it is null. */
export function columnsOf(module: ModuleBuilder, rowType: Type): Column[] {
  function visit(type: Type, path: readonly string[], value: string, mayLack: boolean): Column[] {
    const inner = withoutNull(type);
    if (inner.kind === "record" && inner.fields.length > 0) {
      const isNullable = type.kind === "nullable";
      return inner.fields.flatMap((field) => {
        const step = propertyAccess("", field.name);
        const access = value + (isNullable ? step.replace(/^\.?/, "?.") : step);
        return visit(field.type, [...path, field.name], access, mayLack || isNullable);
      });
    }
    const cell = mayLack ? `${value} ?? null` : value;
    const method = METHODS[inner.kind];
    const call = method ? `${method}(${cell})` : `json(${cell}, ${jsonWriter(module, inner)})`;
    return [{ name: path.length > 0 ? path.join(".") : "value", statement: `out.${call};` }];
  }
  return visit(rowType, [], "row", false);
}
