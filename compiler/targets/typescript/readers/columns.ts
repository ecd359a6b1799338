import { withoutNull, type Field, type RecordType } from "../../../../language/types.js";
import type { SourceField } from "../../../plan/index.js";
import { isSamePath } from "../../../plan/source-usage.js";
import { commentText } from "../names.js";

/** A field, numbered as the runtime numbers it: from 1, and each record before its fields. */
export interface Column {
  readonly index: number;
  readonly field: Field;
  /** The names from the top-level field down. */
  readonly path: readonly string[];
  readonly fields: readonly Column[];
}

export function columnsOf(rowType: RecordType): Column[] {
  let count = 0;
  const visit = (field: Field, parents: readonly string[]): Column => {
    const index = ++count;
    const path = [...parents, field.name];
    const type = withoutNull(field.type);
    const fields = type.kind === "record" ? type.fields.map((inner) => visit(inner, path)) : [];
    return { index, field, path, fields };
  };
  return rowType.fields.map((field) => visit(field, []));
}

/** The field's column as code, with a comment that names it. */
export function describedColumnOf({ source, path }: SourceField): string {
  const column = leavesOf(columnsOf(source.rowType)).find((leaf) => isSamePath(leaf.path, path));
  return `/* field ${commentText(path.join("."))} */ ${column?.index}`;
}

export function leavesOf(columns: readonly Column[]): Column[] {
  return columns.flatMap((column) =>
    withoutNull(column.field.type).kind === "record" ? leavesOf(column.fields) : [column],
  );
}
