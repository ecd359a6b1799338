import { countLineFeeds, FAILED, startsWith } from "../bytes.js";
import type { Cells } from "../cells.js";
import { UNDECLARED, type Schema } from "../schema.js";
import type { SimdScanner } from "../simd/simd-scanner.js";
import type { ScanValue } from "../value-scanner.js";
import type { SeenValue } from "./json-parser.js";
import { JsonScanner } from "./json-scanner.js";
import { END_OF_ROW, HEAD_LENGTH, LayoutStep } from "./layout-step.js";

/** Bounds on what is remembered, and on the time that a row can lose before it fails to match. */
const MOST_STEPS = 2048;
const MOST_ALTERNATIVES = 16;
const LONGEST_LITERAL = 1024;
/** Once a layout does not fit, no more are learned until this many rows have failed to match. */
const MISSES_BEFORE_FORGETTING = 4096;
/** If few rows matched meanwhile, twice running, layouts do not pay: this many rows go without them. */
const ROWS_WITHOUT_LAYOUTS = 250_000;

/**
 * The fast path. Rows of one input mostly differ only in their values, so it remembers the bytes
 * between the values of rows that the general path has read, as a tree that forks where rows differ.
 */
export class Layouts {
  /** In the row just matched. */
  lineFeeds = 0;
  private readonly scanner: JsonScanner;
  private first: LayoutStep | undefined = undefined;
  private steps = 0;
  private missesToIgnore = 0;
  private matchesSinceFull = 0;
  private failedToPay = false;
  private end = 0;

  constructor(
    private readonly schema: Schema,
    private readonly cells: Cells,
    private readonly scan: ScanValue,
    private readonly simd: SimdScanner | undefined,
  ) {
    // No value lies deeper than the schema has records; the general path judges the close cases.
    const depth = schema.filter(({ kind }) => kind === "record").length;
    this.scanner = new JsonScanner(schema, cells, depth);
    if (simd === undefined) return;
    simd.reset();
    simd.scanValue = (column, at, cell) => this.scanValue(column, at, cell);
  }

  /** `end` lies just past a closing brace, or else no row lies before it. */
  limitTo(end: number): void {
    this.scanner.limitTo(end);
    this.end = end;
  }

  /** Reads the row at `at` into its cells. Returns the offset past it, or `FAILED`. */
  match(at: number, firstCell: number): number {
    const { scanner, scan, end } = this;
    const { view, bytes } = this.cells;
    const lastStart = bytes.length - HEAD_LENGTH;
    let step = this.first;
    while (step !== undefined && at <= lastStart) {
      const valueAt = at + step.length;
      let after = FAILED;
      if (valueAt <= end && step.matches(view, at)) {
        const { column } = step;
        if (column === END_OF_ROW) return this.finish(step, firstCell, valueAt);
        if (valueAt < end) after = scan(scanner, column, valueAt, firstCell + column);
        if (after === FAILED) after = this.matchNull(column, valueAt, firstCell);
        if (after === FAILED && valueAt < end)
          after = scanner.unusualValue(column, valueAt, firstCell + column);
      }
      if (after === FAILED) step = step.alternative;
      else {
        at = after;
        step = step.next;
      }
    }
    return FAILED;
  }

  /** Reads one declared value of a row whose layout is unknown, if it holds no surprise. */
  scanValue(column: number, at: number, cell: number): number {
    if (at >= this.end) return FAILED;
    const after = this.scan(this.scanner, column, at, cell);
    return after === FAILED ? this.scanner.unusualValue(column, at, cell) : after;
  }

  countMatches(rows: number): void {
    if (this.missesToIgnore > 0) this.matchesSinceFull += rows;
  }

  /** Counts a row that did not match. True if its layout is wanted. */
  miss(): boolean {
    if (this.missesToIgnore === 0) return true;
    if (--this.missesToIgnore === 0 && this.first !== undefined) {
      this.first = undefined;
      this.steps = 0;
      this.simd?.reset();
      const paid = this.matchesSinceFull > MISSES_BEFORE_FORGETTING * 4;
      if (!paid && this.failedToPay) this.missesToIgnore = ROWS_WITHOUT_LAYOUTS;
      this.failedToPay = !paid;
    }
    return false;
  }

  /** Remembers the layout of the good row in `[start, end)`, whose cells are filled. */
  learn(start: number, end: number, values: readonly SeenValue[], firstCell: number): void {
    const { bytes, numbers } = this.cells;
    const scanned = new Set(values.map(({ column }) => column));
    const fixed = this.schema
      .filter(({ index, nullable }) => nullable && !scanned.has(index))
      .map(({ index }) => ({ column: index, number: numbers[firstCell + index] }));
    let step: LayoutStep | undefined;
    let at = start;
    let lineFeeds = 0;
    for (const value of [...values, { column: END_OF_ROW, start: end, end }]) {
      lineFeeds += countLineFeeds(bytes, at, value.start);
      step = this.stepAfter(step, bytes.subarray(at, value.start), value.column, {
        fixed,
        lineFeeds,
      });
      if (step === undefined) {
        this.missesToIgnore = MISSES_BEFORE_FORGETTING;
        this.matchesSinceFull = 0;
        return;
      }
      at = value.end;
    }
  }

  private stepAfter(
    previous: LayoutStep | undefined,
    literal: Uint8Array,
    column: number,
    row: Pick<LayoutStep, "fixed" | "lineFeeds">,
  ): LayoutStep | undefined {
    let last: LayoutStep | undefined;
    let alternatives = 0;
    for (let step = previous ? previous.next : this.first; step; step = step.alternative) {
      if (step.hasLiteral(literal)) return step;
      last = step;
      alternatives++;
    }
    const isFull = this.steps >= MOST_STEPS || alternatives >= MOST_ALTERNATIVES;
    if (isFull || literal.length > LONGEST_LITERAL) return undefined;
    const step = new LayoutStep(literal, column);
    this.steps++;
    if (last) last.alternative = step;
    else if (previous) previous.next = step;
    else this.first = step;
    if (column === END_OF_ROW) Object.assign(step, row);
    const { simd } = this;
    if (simd === undefined) return step;
    step.address =
      column === END_OF_ROW
        ? simd.addEnd(literal, row.fixed, row.lineFeeds)
        : simd.addValue(literal, column);
    if (last) simd.linkAlternative(last.address, step.address);
    else simd.linkNext(previous?.address, step.address);
    return step;
  }

  private matchNull(column: number, at: number, firstCell: number): number {
    if (column === UNDECLARED || !this.schema[column].nullable) return FAILED;
    this.cells.numbers[firstCell + column] = NaN;
    return startsWith(this.cells.bytes, at, this.end, "null") ? at + 4 : FAILED;
  }

  private finish(step: LayoutStep, firstCell: number, after: number): number {
    const { fixed } = step;
    for (let index = 0; index < fixed.length; index++) {
      this.cells.numbers[firstCell + fixed[index].column] = fixed[index].number;
    }
    this.countMatches(1);
    this.lineFeeds = step.lineFeeds;
    return after;
  }
}
