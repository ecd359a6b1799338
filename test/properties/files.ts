// Rows as the text that a runner reads.

type Row = Record<string, unknown>;

export function jsonLines(rows: readonly Row[], lineEnd = "\n") {
  return rows.map((row) => JSON.stringify(row) + lineEnd).join("");
}

export function csv(columns: readonly string[], rows: readonly Row[], lineEnd = "\n") {
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  return lines.map((cells) => cells.map(cell).join(",") + lineEnd).join("");
}

function cell(value: unknown) {
  const text = String(value ?? "");
  return /^[\w.:-]*$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}
