import { COMMA, LINE_FEED, pastLast } from "../bytes.js";
import { batchBytes, type Cells } from "../cells.js";
import { UNDECLARED, type Column, type Schema } from "../schema.js";
import type { DecimalRule } from "../spellings.js";
import { SCANNER_BASE64 } from "./scanner.gen.js";
import * as Step from "./step-format.js";

/** Input is copied in this much at a time, so that it is still in the cache when it is scanned. */
const PIECE = 32 * 1024;
const PADDING = 64;
const STEP_ROOM = 1024 * 1024;
const PAGE = 64 * 1024;

/** The decimal mark that is never taken for a thousands separator. */
const TRUSTED_MARK: Record<DecimalRule, number> = {
  point: 0x2e,
  usuallyPoint: 0x2e,
  comma: COMMA,
  either: 0,
};

const INPUT = Step.HOST_BASE;
const STEPS = INPUT + PIECE + PADDING;
const BATCH = STEPS + STEP_ROOM;

/** The address of no step: nothing follows, or there was no room for it. */
export const NO_STEP = 0;

export interface FixedCell {
  readonly column: number;
  readonly number: number;
}

/** How far a batch has been filled. */
export interface BatchProgress {
  count: number;
  line: number;
}

interface Exports {
  configure(base: number, width: number, rows: number, delimiter: number): number;
  setDecimalMarks(trusted: number, takesEither: boolean, takesComma: boolean): void;
  matchLines(first: number, start: number, end: number, shift: number): number;
}

/** Only what is used here: the runtime is typed without the DOM's or Node's declarations. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (size: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Exports };
};
declare function atob(base64: string): string;

let compiled: object | undefined;

/**
 * The fastest path: a WebAssembly SIMD loop over lines of known layouts (see `assembly/`). Values
 * that it cannot read go to `scanValue`, and rows that it cannot match go back to the decoder.
 */
export class SimdScanner {
  /** Reads one value, as the decoder's own fast path would. */
  scanValue: (column: number, at: number, cell: number) => number = () => -1;
  readonly buffer: ArrayBuffer;
  /** Where in `buffer` the batch's cells must lie. */
  readonly batchOffset = BATCH;
  private readonly exports: Exports;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private progress = 0;
  private first = NO_STEP;
  private free = STEPS;
  /** The part of the input that has been copied in. */
  private pieceStart = 0;
  private pieceEnd = 0;

  private constructor(
    private readonly schema: Schema,
    private readonly rows: number,
  ) {
    const pages = Math.ceil((BATCH + batchBytes(rows, schema.length)) / PAGE);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    compiled ??= new WebAssembly.Module(moduleBytes());
    const scanValue = (column: number, at: number, cell: number): number =>
      this.scanValue(column, at, cell);
    this.exports = new WebAssembly.Instance(compiled, {
      env: { memory },
      rows: { scanValue },
    }).exports;
    this.buffer = memory.buffer;
    this.bytes = new Uint8Array(this.buffer);
    this.view = new DataView(this.buffer);
  }

  /** Undefined where WebAssembly is turned off, lacks SIMD, or cannot reserve its memory. */
  static create(schema: Schema, rows: number): SimdScanner | undefined {
    try {
      return new SimdScanner(schema, rows);
    } catch {
      return undefined;
    }
  }

  /** Forgets all steps. The delimiter is CSV's; JSON has none. */
  reset(delimiter = 0, decimal: DecimalRule = "point"): void {
    const takesEither = decimal === "either" || decimal === "usuallyPoint";
    const takesComma = delimiter !== 0 && delimiter !== COMMA;
    this.exports.setDecimalMarks(TRUSTED_MARK[decimal], takesEither, takesComma);
    this.progress = this.exports.configure(BATCH, this.schema.length, this.rows, delimiter);
    this.first = NO_STEP;
    this.free = STEPS;
  }

  /** Adds a literal and the value after it, and returns the step's address. */
  addValue(literal: Uint8Array, column: number, mayBeEmpty = false): number {
    const { nullable, time } = this.schema[column];
    const step = this.addStep(literal, kindOf(this.schema[column]), 0);
    if (step === NO_STEP) return NO_STEP;
    const flags =
      (nullable ? Step.NULLABLE : 0) |
      (mayBeEmpty ? Step.MAY_BE_EMPTY : 0) |
      (time?.readsIso ? Step.READS_ISO : 0) |
      (time?.localIsUtc ? Step.LOCAL_IS_UTC : 0);
    this.set(step + Step.COLUMN, column);
    this.set(step + Step.FLAGS, flags);
    this.view.setFloat64(step + Step.SCALE, time?.millisPerUnit ?? 0, true);
    return step;
  }

  /** Adds the literal that ends a row, and the cells that such a row leaves out. */
  addEnd(literal: Uint8Array, fixed: readonly FixedCell[], lineFeeds: number): number {
    const step = this.addStep(literal, Step.END, 16 * fixed.length);
    if (step === NO_STEP) return NO_STEP;
    const pairs = step + Step.STEP_SIZE;
    new Float64Array(this.buffer, pairs).set(fixed.flatMap((cell) => [cell.column, cell.number]));
    this.set(step + Step.FIXED, pairs);
    this.set(step + Step.FIXED_COUNT, fixed.length);
    this.set(step + Step.LINE_FEEDS, lineFeeds);
    return step;
  }

  /** Makes `step` the one to try after `previous` has matched, or else at the start of a row. */
  linkNext(previous: number | undefined, step: number): void {
    if (previous === undefined) this.first = step;
    else if (previous !== NO_STEP) this.set(previous + Step.NEXT, step);
  }

  linkAlternative(previous: number, step: number): void {
    if (previous !== NO_STEP) this.set(previous + Step.ALTERNATIVE, step);
  }

  /** The input's bytes may have changed. */
  forgetInput(): void {
    this.pieceStart = this.pieceEnd = 0;
  }

  /** Adds the lines that match to the batch, and returns the offset of the first that does not. */
  matchLines({ bytes }: Cells, start: number, end: number, batch: BatchProgress): number {
    if (this.first === NO_STEP) return start;
    const { view, progress } = this;
    view.setInt32(progress, batch.count, true);
    view.setFloat64(progress + 8, batch.line, true);
    let at = start;
    do {
      if (at >= this.pieceEnd && !this.copyPiece(bytes, at, end)) break;
      const shift = this.pieceStart - INPUT;
      at = this.exports.matchLines(this.first, at - shift, this.pieceEnd - shift, shift) + shift;
    } while (at === this.pieceEnd && view.getInt32(progress, true) < this.rows);
    batch.count = view.getInt32(progress, true);
    batch.line = view.getFloat64(progress + 8, true);
    return at;
  }

  private copyPiece(bytes: Uint8Array, start: number, end: number): boolean {
    const linesEnd = pastLast(bytes, LINE_FEED, start, Math.min(end, start + PIECE));
    if (linesEnd <= start) return false;
    const padding = INPUT + linesEnd - start;
    this.bytes.set(bytes.subarray(start, linesEnd), INPUT);
    this.bytes.fill(0, padding, padding + PADDING);
    this.pieceStart = start;
    this.pieceEnd = linesEnd;
    return true;
  }

  private addStep(literal: Uint8Array, kind: number, extra: number): number {
    const step = this.free;
    const literalAt = step + Step.STEP_SIZE + extra;
    const end = Math.ceil((literalAt + literal.length) / 16) * 16;
    if (end > BATCH) return NO_STEP;
    this.free = end;
    this.bytes.fill(0, step, literalAt);
    this.bytes.set(literal, literalAt);
    this.bytes.set(literal.subarray(0, 16), step + Step.HEAD);
    this.set(step + Step.HEAD_MASK, (1 << Math.min(16, literal.length)) - 1);
    this.set(step + Step.LENGTH, literal.length);
    this.set(step + Step.LITERAL, literalAt);
    this.set(step + Step.KIND, kind);
    return step;
  }

  private set(address: number, value: number): void {
    this.view.setInt32(address, value, true);
  }
}

function kindOf({ index, kind, unread }: Column): number {
  if (index === UNDECLARED) return Step.SKIPPED;
  if (kind === "string") return unread ? Step.UNREAD_STRING : Step.STRING;
  if (kind === "int" || kind === "duration") return Step.INT;
  if (kind === "float") return Step.FLOAT;
  if (kind === "timestamp") return Step.TIMESTAMP;
  return kind === "bool" ? Step.BOOL : Step.LEFT_TO_HOST;
}

function moduleBytes(): Uint8Array {
  const text = atob(SCANNER_BASE64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
