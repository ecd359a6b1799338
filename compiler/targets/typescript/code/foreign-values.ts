// Values cross to and from an imported function as copies, since it may keep or change them.
import type { Type } from "../../../../language/types.js";
import { propertyAccess, propertyKey } from "../names.js";

export function toForeign(path: string, type: Type): string {
  if (type.kind !== "nullable") return copy(path, type, toForeign) ?? path;
  const present = copy(path, type.inner, toForeign);
  if (present) return `${path} ? ${present} : ${type.isUndefined ? "undefined" : "null"}`;
  return type.isUndefined ? `${path} ?? undefined` : path;
}

/** The value may have any order of fields, more fields, and `undefined` for null. */
export function fromForeign(path: string, type: Type): string {
  if (type.kind === "nullable") return `${path} == null ? null : ${fromForeign(path, type.inner)}`;
  const kind = type.kind === "string" ? "string" : type.kind === "bool" ? "boolean" : "number";
  return copy(path, type, fromForeign) ?? `wdsl.returned(${path}, "${kind}")`;
}

function copy(path: string, type: Type, convert: typeof toForeign): string | undefined {
  if (type.kind === "list") {
    const item = convert("item", type.element);
    return item === "item" ? `${path}.slice()` : `Array.from(${path}, (item) => (${item}))`;
  }
  if (type.kind !== "record") return undefined;
  const entries = type.fields.map(
    ({ name, type }) => `${propertyKey(name)}: ${convert(propertyAccess(path, name), type)}`,
  );
  return `{ ${entries.join(", ")} }`;
}
