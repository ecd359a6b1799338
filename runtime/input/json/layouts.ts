import { countLineFeeds, FAILED, startsWith, viewOf } from "../bytes.js";
import type { Cells } from "../cells.js";
import { UNDECLARED, type Schema } from "../schema.js";
import type { ScanValue } from "../value-scanner.js";
import type { SeenValue } from "./json-parser.js";
import { JsonScanner } from "./json-scanner.js";

/** Bounds on what is remembered, and on the time that a row can lose before it fails to match. */
const MOST_STEPS = 4096;
const MOST_ALTERNATIVES = 16;
const LONGEST_LITERAL = 1024;
/** Once no more layouts fit, this many rows must fail to match before all are forgotten. */
const MISSES_BEFORE_FORGETTING = 4096;

const END_OF_ROW = -1;

/** A run of literal bytes, such as `,"temp":`, and the value after it. */
class Step {
  /** The literal, four bytes to a word, up to the last word. */
  readonly words: number[] = [];
  readonly lastWord: number;
  readonly lastMask: number;
  readonly length: number;
  next: Step | undefined = undefined;
  /** What to try if this step does not match. */
  alternative: Step | undefined = undefined;
  /** At the end of a row: the nullable columns that no step fills, and their cells' numbers. */
  fixedColumns: number[] = [];
  fixedNumbers: number[] = [];
  lineFeeds = 0;

  constructor(
    readonly literal: Uint8Array,
    readonly column: number,
  ) {
    this.length = literal.length;
    const padded = new Uint8Array((literal.length + 3) & ~3);
    padded.set(literal);
    const view = viewOf(padded);
    for (let at = 0; at < padded.length - 4; at += 4) this.words.push(view.getInt32(at, true));
    this.lastWord = view.getInt32(padded.length - 4, true);
    this.lastMask = (-1 >>> (8 * (padded.length - literal.length))) | 0;
  }

  hasLiteral(literal: Uint8Array): boolean {
    return this.length === literal.length && literal.every((byte, at) => byte === this.literal[at]);
  }
}

/**
 * The fast path. Rows of one input mostly differ only in their values, so it remembers the bytes
 * between the values of rows that the general path has read, as a tree that forks where rows differ.
 */
export class Layouts {
  /** In the row just matched. */
  lineFeeds = 0;
  private readonly scanner: JsonScanner;
  private first: Step | undefined = undefined;
  private steps = 0;
  private missesToIgnore = 0;
  private end = 0;

  constructor(
    private readonly schema: Schema,
    private readonly cells: Cells,
    private readonly scan: ScanValue,
  ) {
    // No value lies deeper than the schema has records; the general path judges the close cases.
    const depth = schema.filter(({ kind }) => kind === "record").length;
    this.scanner = new JsonScanner(schema, cells, depth);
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
    const lastWordAt = bytes.length - 4;
    let step = this.first;
    while (step !== undefined) {
      const { words, column } = step;
      const valueAt = at + step.length;
      let after = FAILED;
      if (valueAt <= end && at + 4 * words.length <= lastWordAt) {
        let difference = 0;
        let wordAt = at;
        for (let index = 0; index < words.length; index++, wordAt += 4) {
          difference |= view.getInt32(wordAt, true) ^ words[index];
        }
        difference |= (view.getInt32(wordAt, true) & step.lastMask) ^ step.lastWord;
        if (difference === 0) {
          if (column === END_OF_ROW) return this.finish(step, firstCell, valueAt);
          if (valueAt < end) after = scan(scanner, column, valueAt, firstCell + column);
          if (after === FAILED) after = this.matchNull(column, valueAt, firstCell);
        }
      }
      if (after === FAILED) step = step.alternative;
      else {
        at = after;
        step = step.next;
      }
    }
    return FAILED;
  }

  /** Counts a row that did not match. True if its layout is wanted. */
  miss(): boolean {
    if (this.missesToIgnore === 0) return true;
    if (--this.missesToIgnore === 0) {
      this.first = undefined;
      this.steps = 0;
    }
    return false;
  }

  /** Remembers the layout of the good row in `[start, end)`, whose cells are filled. */
  learn(start: number, end: number, values: readonly SeenValue[], firstCell: number): void {
    const { bytes, numbers } = this.cells;
    let step: Step | undefined;
    let at = start;
    let lineFeeds = 0;
    for (const value of [...values, { column: END_OF_ROW, start: end, end }]) {
      step = this.stepAfter(step, bytes.subarray(at, value.start), value.column);
      if (step === undefined) {
        this.missesToIgnore = MISSES_BEFORE_FORGETTING;
        return;
      }
      lineFeeds += countLineFeeds(bytes, at, value.start);
      at = value.end;
    }
    if (step === undefined) return;
    const scanned = new Set(values.map(({ column }) => column));
    const fixed = this.schema.filter(({ index, nullable }) => nullable && !scanned.has(index));
    step.fixedColumns = fixed.map(({ index }) => index);
    step.fixedNumbers = fixed.map(({ index }) => numbers[firstCell + index]);
    step.lineFeeds = lineFeeds;
  }

  private stepAfter(
    previous: Step | undefined,
    literal: Uint8Array,
    column: number,
  ): Step | undefined {
    let last: Step | undefined;
    let alternatives = 0;
    for (let step = previous ? previous.next : this.first; step; step = step.alternative) {
      if (step.hasLiteral(literal)) return step;
      last = step;
      alternatives++;
    }
    const isFull = this.steps >= MOST_STEPS || alternatives >= MOST_ALTERNATIVES;
    if (isFull || literal.length > LONGEST_LITERAL) return undefined;
    const step = new Step(Uint8Array.from(literal), column);
    this.steps++;
    if (last) last.alternative = step;
    else if (previous) previous.next = step;
    else this.first = step;
    return step;
  }

  private matchNull(column: number, at: number, firstCell: number): number {
    if (column === UNDECLARED || !this.schema[column].nullable) return FAILED;
    this.cells.numbers[firstCell + column] = NaN;
    return startsWith(this.cells.bytes, at, this.end, "null") ? at + 4 : FAILED;
  }

  private finish(step: Step, firstCell: number, after: number): number {
    const { fixedColumns, fixedNumbers } = step;
    for (let index = 0; index < fixedColumns.length; index++) {
      this.cells.numbers[firstCell + fixedColumns[index]] = fixedNumbers[index];
    }
    this.lineFeeds = step.lineFeeds;
    return after;
  }
}
