import { viewOf } from "../bytes.js";

export const END_OF_ROW = -1;

/** Most literals fit in this many bytes, which are compared without a loop. */
export const HEAD_LENGTH = 12;

/** A run of literal bytes, such as `,"temp":`, and the value after it. */
export class LayoutStep {
  readonly length: number = 0;
  readonly column: number = 0;
  next: LayoutStep | undefined = undefined;
  /** What to try if this step does not match. */
  alternative: LayoutStep | undefined = undefined;
  private readonly word0: number = 0;
  private readonly word1: number = 0;
  private readonly word2: number = 0;
  private readonly mask0: number = 0;
  private readonly mask1: number = 0;
  private readonly mask2: number = 0;
  private readonly literal: DataView;
  /** At the end of a row: the nullable columns that no step fills, and their cells' numbers. */
  fixed: readonly { readonly column: number; readonly number: number }[] = [];
  lineFeeds = 0;
  /** Its copy in the SIMD scanner. */
  address = 0;

  constructor(literal: Uint8Array, column: number) {
    this.length = literal.length;
    this.column = column;
    const padded = new Uint8Array(Math.max(HEAD_LENGTH, literal.length));
    padded.set(literal);
    this.literal = viewOf(padded);
    [this.word0, this.word1, this.word2] = [0, 4, 8].map((at) => this.literal.getInt32(at, true));
    [this.mask0, this.mask1, this.mask2] = [0, 4, 8].map((at) => maskOf(literal.length - at));
  }

  /** Reads `HEAD_LENGTH` bytes, or the literal's length if that is more. */
  matches(view: DataView, at: number): boolean {
    const difference =
      ((view.getInt32(at, true) & this.mask0) ^ this.word0) |
      ((view.getInt32(at + 4, true) & this.mask1) ^ this.word1) |
      ((view.getInt32(at + 8, true) & this.mask2) ^ this.word2);
    return difference === 0 && (this.length <= 12 || this.tailMatches(view, at));
  }

  hasLiteral(literal: Uint8Array): boolean {
    if (this.length !== literal.length) return false;
    return literal.every((byte, at) => byte === this.literal.getUint8(at));
  }

  private tailMatches(view: DataView, at: number): boolean {
    const { literal } = this;
    const last = this.length - 4;
    for (let offset = HEAD_LENGTH; offset < last; offset += 4) {
      if (view.getInt32(at + offset, true) !== literal.getInt32(offset, true)) return false;
    }
    return view.getInt32(at + last, true) === literal.getInt32(last, true);
  }
}

/** Keeps a word's first bytes. */
function maskOf(bytes: number): number {
  return bytes >= 4 ? -1 : (1 << (8 * Math.max(0, bytes))) - 1;
}
