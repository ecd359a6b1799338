import { BatchDecoder, type RowEndWatcher } from "../batch-decoder.js";
import { countLineFeeds, FAILED, find, LINE_FEED, pastLast } from "../bytes.js";
import type { ReaderOptions } from "../row-reader.js";
import { UNDECLARED, type Schema } from "../schema.js";
import type { ScanValue } from "../value-scanner.js";
import { suitsFastPaths } from "./csv-dialect.js";
import { CsvHead, type CsvLayout } from "./csv-head.js";
import { CsvLineMatcher } from "./csv-line-matcher.js";
import { CsvParser } from "./csv-parser.js";
import { CsvRowWatcher, isBlank, splitRecord, type CsvRecord } from "./csv-syntax.js";

/** Finds the header and the rows in CSV. */
export class CsvDecoder extends BatchDecoder {
  private readonly head: CsvHead;
  /** Both are made once the columns are known. */
  private parser: CsvParser | undefined = undefined;
  private matcher: CsvLineMatcher | undefined = undefined;

  constructor(
    schema: Schema,
    options: ReaderOptions,
    private readonly scan: ScanValue | undefined,
  ) {
    super(schema, scan !== undefined);
    this.head = new CsvHead(schema, this.cells, options);
  }

  get isBetweenLines(): boolean {
    return this.parser !== undefined;
  }

  protected watchRow(): RowEndWatcher {
    if (this.parser) return new CsvRowWatcher(this.parser.dialect);
    return { mayEndIn: (bytes, start, end) => find(bytes, LINE_FEED, start, end) < end };
  }

  protected decodeRows(at: number, end: number, atEndOfInput: boolean): number {
    if (this.parser === undefined) at = this.readHead(at, end, atEndOfInput);
    const { parser } = this;
    if (parser === undefined) return at;
    const { bytes } = this.cells;
    const linesEnd = pastLast(bytes, LINE_FEED, at, end);
    while (this.badRow === undefined) {
      at = this.matchLines(at, linesEnd);
      if (at === end || this.count === this.capacity || (at >= linesEnd && !atEndOfInput)) break;
      const record = splitRecord(bytes, at, end, atEndOfInput, parser.dialect);
      if (record === undefined) break;
      this.take(parser, record, at);
      at = record.end;
    }
    return at;
  }

  /** The hot loop. A line that the SIMD scanner leaves may still suit the matcher. */
  private matchLines(at: number, end: number): number {
    const { matcher, simd, lines, capacity } = this;
    if (matcher === undefined) return at;
    matcher.limitTo(end);
    const width = this.schema.length;
    for (;;) {
      if (simd !== undefined) at = simd.matchLines(this.cells, at, end, this);
      if (this.count === capacity || at >= end) return at;
      const after = matcher.match(at, this.count * width);
      if (after === FAILED) return at;
      lines[this.count++] = this.line++;
      at = after;
    }
  }

  private take(parser: CsvParser, record: CsvRecord, start: number): void {
    const { values, end, failure } = record;
    if (failure !== undefined) return void this.reject(start, end, { cause: failure });
    const blank = isBlank(record);
    // Empty quotes can be values, so a line of them is skipped only if it is no row.
    if (!blank || values.some(({ quoted }) => quoted)) {
      const problem = parser.parse(values, this.count * this.schema.length);
      if (!problem) this.lines[this.count++] = this.line;
      else if (!blank || values.length === 1) return void this.reject(start, end, problem);
    }
    this.line += countLineFeeds(this.cells.bytes, start, end);
  }

  private readHead(at: number, end: number, atEndOfInput: boolean): number {
    const { head } = this;
    while (at < end && !head.hasFailed) {
      const step = head.step(at, end, atEndOfInput, this.line);
      if (step === undefined) return at;
      if (step.problem) return this.reject(at, step.end, step.problem, step.fatal);
      this.line += countLineFeeds(this.cells.bytes, at, step.end);
      at = step.end;
      if (step.layout) {
        this.use(step.layout);
        return at;
      }
    }
    if (head.nearMiss && (head.hasFailed || atEndOfInput)) {
      const { line, problem, raw } = head.nearMiss;
      this.report({ line, ...problem, raw, fatal: true });
    }
    return at;
  }

  private use({ dialect, columns, names }: CsvLayout): void {
    const { schema, cells, scan, found } = this;
    this.parser = new CsvParser(schema, cells, columns, dialect);
    for (const { index, after } of schema) {
      if (columns.some((column) => column >= index && column < after)) found.add(index, true);
    }
    names.forEach((name, place) => columns[place] === UNDECLARED && found.addUndeclared(name));
    if (scan && columns.length > 0 && suitsFastPaths(dialect)) {
      this.matcher = new CsvLineMatcher(schema, cells, columns, dialect, scan);
      if (this.simd !== undefined) this.matcher.teach(this.simd);
    }
  }
}
