import { withoutNull, type Type } from "../../../../language/types.js";
import { isSamePath, type SourceUsage } from "../../../plan/source-usage.js";
import type { ModuleBuilder } from "../module-builder.js";
import { commentText, pascalCase, propertyAccess, propertyKey } from "../names.js";
import { type Column, leavesOf } from "./columns.js";

/** Declares the function that builds rows from decoded cells. */
export function declareBuild(
  module: ModuleBuilder,
  usage: SourceUsage,
  columns: readonly Column[],
): string {
  const { source, usedFields, keyPaths, rowsAreKept } = usage;
  const keys = leavesOf(columns).filter(({ path }) =>
    keyPaths.some((key) => isSamePath(key, path)),
  );
  const name = module.names.claim(`build${pascalCase(source.name)}`);
  const rowType = module.typeOf(source.rowType, source.name);
  const used = columns.filter(({ field }) => usedFields.has(field.name));
  const valueOf = (column: Column): string =>
    used.includes(column) ? cellValue(module, column, keys) : placeholder(column.field.type);
  const selections = keys.map(
    ({ index, path }) =>
      `values.selectKey(cell + ${index}, ${index}); // field ${commentText(path.join("."))}`,
  );
  const needsCells = selections.length > 0 || used.some(readsCells);
  const [values, cell] = needsCells ? ["values: wdsl.RowValues", "cell"] : ["", ""];
  const assignments = used.map(
    (column) => `${propertyAccess("row", column.field.name)} = ${valueOf(column)};`,
  );
  const body = rowsAreKept
    ? `return (${cell}) => {
${[...selections, `return ${recordOf(columns, valueOf)};`].join("\n")}
};`
    : `const row: ${rowType} = ${placeholder(source.rowType)};
      return (${cell}) => {
        ${[...selections, ...assignments, "return row;"].join("\n")}
      };`;
  const reuse = rowsAreKept ? "" : ", into one reused object";
  module.add(
    "readers",
    `/** Builds the fields of \`${commentText(source.name)}\` that the job reads${reuse}. */
    function ${name}(${values}): (cell: number) => ${rowType} {
      ${body}
    }`,
  );
  return name;
}

function readsCells({ field, fields }: Column): boolean {
  return field.type.kind !== "record" || fields.some(readsCells);
}

function recordOf(columns: readonly Column[], valueOf: (column: Column) => string): string {
  const fields = columns.map((column) => `${propertyKey(column.field.name)}: ${valueOf(column)}`);
  return `{ ${fields.join(", ")} }`;
}

function cellValue(module: ModuleBuilder, column: Column, keys: readonly Column[]): string {
  const value = presentValue(module, column, keys);
  if (column.field.type.kind !== "nullable") return value;
  return `values.isNull(cell + ${column.index}) ? null : ${value}`;
}

function presentValue(
  module: ModuleBuilder,
  { index, field, fields }: Column,
  keys: readonly Column[],
): string {
  const type = withoutNull(field.type);
  const cell = `cell + ${index}`;
  switch (type.kind) {
    case "string":
      return keys.some((key) => key.index === index)
        ? `values.key(${cell}, ${index})`
        : `values.string(${cell})`;
    case "bool":
      return `values.bool(${cell})`;
    case "record":
      return recordOf(fields, (inner) => cellValue(module, inner, keys));
    case "list":
      return `(values.list(${cell}, ${index}) as ${module.typeOf(type, field.name)})`;
    default:
      return `values.number(${cell})`;
  }
}

/** Any value of the type, for a field that nothing reads. */
export function placeholder(type: Type): string {
  switch (type.kind) {
    case "nullable":
      return "null";
    case "string":
      return '""';
    case "bool":
      return "false";
    case "list":
      return "[]";
    case "record": {
      const fields = type.fields.map(
        (field) => `${propertyKey(field.name)}: ${placeholder(field.type)}`,
      );
      return `{ ${fields.join(", ")} }`;
    }
    default:
      return "0";
  }
}
