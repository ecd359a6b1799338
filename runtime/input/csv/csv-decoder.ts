import { BatchDecoder, type RowEndWatcher } from "../batch-decoder.js";
import { countLineFeeds, FAILED, LINE_FEED, pastLast } from "../bytes.js";
import { spelledText } from "../cells.js";
import type { Schema } from "../schema.js";
import type { Problem } from "../text-values.js";
import type { ScanValue } from "../value-scanner.js";
import { leavesOf, matchHeader } from "./csv-columns.js";
import { CsvLineMatcher } from "./csv-line-matcher.js";
import { CsvParser } from "./csv-parser.js";
import { CsvRowWatcher, splitRecord, STANDARD_CSV, type CsvRecord } from "./csv-syntax.js";

/** Finds the header and the rows in CSV. */
export class CsvDecoder extends BatchDecoder {
  private readonly dialect = STANDARD_CSV;
  /** Both are made once the columns are known. */
  private parser: CsvParser | undefined = undefined;
  private matcher: CsvLineMatcher | undefined = undefined;

  constructor(
    schema: Schema,
    hasHeader: boolean,
    private readonly scan: ScanValue | undefined,
  ) {
    super(schema, scan !== undefined);
    if (!hasHeader) this.useColumns(leavesOf(schema).map(({ index }) => index));
  }

  get isBetweenLines(): boolean {
    return this.parser !== undefined;
  }

  protected watchRow(): RowEndWatcher {
    return new CsvRowWatcher(this.dialect);
  }

  protected decodeRows(at: number, end: number, atEndOfInput: boolean): number {
    const { bytes } = this.cells;
    const linesEnd = pastLast(bytes, LINE_FEED, at, end);
    while (this.badRow === undefined) {
      at = this.matchLines(at, linesEnd);
      if (at === end || this.count === this.capacity) break;
      const record = splitRecord(bytes, at, end, atEndOfInput, this.dialect);
      if (record === undefined) break;
      this.take(record, at);
      at = record.end;
    }
    return at;
  }

  /** The hot loop. */
  private matchLines(at: number, end: number): number {
    const { matcher, lines, capacity } = this;
    if (matcher === undefined) return at;
    matcher.limitTo(end);
    if (this.simd !== undefined) return this.simd.matchLines(this.cells, at, end, this);
    const width = this.schema.length;
    let { count, line } = this;
    while (count < capacity && at < end) {
      const after = matcher.match(at, count * width);
      if (after === FAILED) break;
      lines[count++] = line++;
      at = after;
    }
    this.count = count;
    this.line = line;
    return at;
  }

  private take({ values, end, failure }: CsvRecord, start: number): void {
    const { parser } = this;
    let problem = failure === undefined ? undefined : { cause: failure };
    if (values.length > 0) {
      problem = parser
        ? parser.parse(values, this.count * this.schema.length)
        : this.readHeader(values);
      if (parser && !problem) this.lines[this.count++] = this.line;
    }
    if (problem) this.reject(start, end, problem, parser === undefined);
    else this.line += countLineFeeds(this.cells.bytes, start, end);
  }

  private readHeader(values: CsvRecord["values"]): Problem | undefined {
    const { bytes } = this.cells;
    const names = values.map(({ start, end, spelling }) =>
      spelledText(bytes, start, end, spelling),
    );
    const columns = matchHeader(this.schema, names);
    if (!Array.isArray(columns)) return columns;
    this.useColumns(columns);
    return undefined;
  }

  private useColumns(columns: readonly number[]): void {
    const { schema, cells, dialect, scan } = this;
    this.parser = new CsvParser(schema, cells, columns);
    if (scan && columns.length > 0) {
      this.matcher = new CsvLineMatcher(schema, cells, columns, dialect, scan);
      if (this.simd !== undefined) this.matcher.teach(this.simd);
    }
  }
}
