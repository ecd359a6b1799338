import { UNDECLARED, type Column, type Schema } from "../schema.js";
import { excerpt, type Problem } from "../text-values.js";

const NAMES_SHOWN = 20;

/** The columns that take a place in a CSV row. A record's fields stand in for it. */
export function leavesOf(schema: Schema): Column[] {
  return schema.filter(({ kind }) => kind !== "record");
}

/** The schema's column for each name in a header, or why the header does not fit. */
export function matchHeader(schema: Schema, names: readonly string[]): number[] | Problem {
  const leaves = leavesOf(schema);
  const byPath = new Map(leaves.map(({ path, index }) => [path, index]));
  const columns = names.map((name) => byPath.get(name) ?? UNDECLARED);
  const twice = leaves.find(({ index }) => columns.indexOf(index) !== columns.lastIndexOf(index));
  if (twice) return { field: twice.path, cause: "the header has two columns of this name" };
  const lacking = firstLacking(schema[0], columns);
  if (!lacking) return columns;
  const shown = names.slice(0, NAMES_SHOWN).map((name) => `"${excerpt(name)}"`);
  if (names.length > NAMES_SHOWN) shown.push("…");
  const cause = `the header has no such column; it has ${shown.join(", ")}`;
  return { field: lacking.path, cause };
}

function firstLacking(column: Column, present: readonly number[]): Column | undefined {
  const isPresent = present.some((index) => index >= column.index && index < column.after);
  if (!isPresent && column.nullable) return undefined;
  if (column.kind !== "record") return isPresent ? undefined : column;
  return column.fields.map((field) => firstLacking(field, present)).find(Boolean);
}
