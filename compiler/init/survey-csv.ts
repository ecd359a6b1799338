import { LINE_FEED } from "../../runtime/input/bytes.js";
import { spelledText } from "../../runtime/input/cells.js";
import {
  possibleDialects,
  statedDelimiter,
  type CsvDialect,
} from "../../runtime/input/csv/csv-dialect.js";
import { isBlank, splitRecord } from "../../runtime/input/csv/csv-syntax.js";
import { decodeText } from "../../runtime/text/utf8.js";
import { readerOf, UnusableData, type DataFile } from "./data-file.js";
import type { Profile } from "./profile.js";
import { timeFormsLike } from "./time-forms.js";

const RECORDS_COMPARED = 60;

export interface CsvLayout {
  readonly delimiter: string;
  readonly header: boolean;
  readonly names: readonly string[];
}

/** The runner finds a header by the job's fields. With no job yet, the rows' widths must tell. */
export function csvLayoutOf(head: Uint8Array, isWhole: boolean, mayHaveHeader: boolean): CsvLayout {
  const secondLine = head.indexOf(LINE_FEED) + 1;
  const stated = statedDelimiter(decodeText(head, 0, secondLine));
  const body = head.subarray(stated ? secondLine : 0);
  const tables = possibleDialects({ delimiter: stated }).map((dialect) => {
    const delimiter = String.fromCharCode(dialect.delimiter);
    const records = recordsOf(body, isWhole, dialect);
    const width = commonestWidth(records);
    const fitting = records.filter((cells) => cells.length === width);
    return { delimiter, fitting, width, score: width > 1 ? fitting.length : records.length / 2 };
  });
  const [{ delimiter, fitting }] = tables.sort((a, b) => b.score - a.score || b.width - a.width);
  // A spreadsheet pads a title with empty cells.
  const isTitle = (cells: string[]): boolean =>
    cells.length > 1 && cells.slice(1).every((cell) => cell === "");
  const first = fitting.find((cells) => !isTitle(cells)) ?? fitting.at(0) ?? [];
  const header = mayHaveHeader && !looksLikeData(first);
  const names = first.map((cell, place) => (header ? cell.trim() : `column${place + 1}`));
  return { delimiter, header, names };
}

/** Adds every row of the right width to `rows`. */
export async function surveyCsv(file: DataFile, layout: CsvLayout, rows: Profile): Promise<void> {
  const { names, header, delimiter } = layout;
  const columns = names.flatMap((name) => {
    const isRepeated = names.indexOf(name) !== names.lastIndexOf(name);
    rows.isPartial ||= isRepeated;
    return (isRepeated ? undefined : rows.field(name)) ?? [];
  });
  if (!header && rows.isPartial) throw new UnusableData("it has too many columns and no header");
  if (columns.length === 0) return;
  // Required fields let the reader tell the header from a title. An empty cell is then "".
  const fields = columns.map(({ name }) => ({ name, type: "string" }));
  await file({
    openReader: () =>
      readerOf(fields, { format: "csv", header, delimiter }, (values, cell) => {
        rows.records++;
        columns.forEach((column, place) => {
          const text = values.string(cell + 1 + place);
          if (text !== "") column.addScalar(text, false);
        });
      }),
    onBatch(reader) {
      for (let index = 0; index < reader.count; index++) reader.row(index);
      return true;
    },
  });
}

function recordsOf(bytes: Uint8Array, isWhole: boolean, dialect: CsvDialect): string[][] {
  const records: string[][] = [];
  for (let at = 0; at < bytes.length && records.length < RECORDS_COMPARED;) {
    const record = splitRecord(bytes, at, bytes.length, isWhole, dialect);
    if (record === undefined) break;
    const cells = record.values.map((cell) =>
      spelledText(bytes, cell.start, cell.end, cell.spelling),
    );
    if (!isBlank(record)) records.push(cells);
    at = record.end;
  }
  return records;
}

/** The wider of two that are equally common. */
function commonestWidth(records: readonly string[][]): number {
  const widths = records.map((cells) => cells.length);
  const countOf = (width: number): number => widths.filter((other) => other === width).length;
  return [...new Set(widths)].sort((a, b) => countOf(b) - countOf(a) || b - a).at(0) ?? 0;
}

/** Years can be names, as in `country,2023,2024`. Times, fractions and numbers alone rarely are. */
function looksLikeData(cells: readonly string[]): boolean {
  const isTime = (cell: string): boolean => timeFormsLike(cell).some((form) => form.add(cell));
  const isFraction = (cell: string): boolean => /^-?\d+[.,]\d+$/.test(cell);
  const isNumber = (cell: string): boolean => /^-?\d+$/.test(cell);
  return (
    cells.length > 0 && (cells.some((c) => isTime(c) || isFraction(c)) || cells.every(isNumber))
  );
}
