import { RowLogs } from "./row-logs.js";
import { indexInPage, type RowPage, type RowShape } from "./row-pages.js";
import type { SavedKey } from "./saved-state.js";

// A slot's three bounds: its left rows lie from START to MIDDLE, and its right ones from there on.
const BOUNDS = 3;
const START = 0;
const MIDDLE = 1;
const END = 2;

export interface JoinShape extends RowShape {
  readonly kind: "inner" | "left";
  /** False if a firing reads nothing of that side, which is then null in each pair. */
  readonly usesLeft?: boolean;
  readonly usesRight?: boolean;
}

/**
 * The logs of a join. Sorting them parts each key's two sides, so a key without a match reads no
 * row. Pairs come as in Flink's window join: the left side is the outer loop.
 */
export abstract class JoinLogs<Row, Pair extends Row, Left, Right> extends RowLogs<Row> {
  private readonly keepsUnmatched: boolean;
  private readonly usesLeft: boolean;
  private readonly usesRight: boolean;

  constructor(shape: JoinShape) {
    super(shape, 2);
    this.keepsUnmatched = shape.kind === "left";
    this.usesLeft = shape.usesLeft ?? true;
    this.usesRight = shape.usesRight ?? true;
  }

  protected abstract override isRight(row: Row): boolean;
  protected abstract readLeft(page: RowPage, index: number, key: SavedKey): Left;
  protected abstract readRight(page: RowPage, index: number, key: SavedKey): Right;
  /** A row has one side, and a pair has the same two fields. */
  protected abstract combine(left: Left | null, right: Right | null): Row;

  hasPairs(slot: number): boolean {
    const { bounds } = this;
    const middle = bounds[BOUNDS * slot + MIDDLE];
    const hasRight = middle < bounds[BOUNDS * slot + END];
    return bounds[BOUNDS * slot + START] < middle && (hasRight || this.keepsUnmatched);
  }

  /** For a slot that has pairs. It builds one at a time, so that none need be kept. */
  forEachPair(slot: number, key: SavedKey, take: (pair: Pair, index: number) => void): void {
    const { bounds } = this;
    const middle = bounds[BOUNDS * slot + MIDDLE];
    const end = bounds[BOUNDS * slot + END];
    for (let at = bounds[BOUNDS * slot + START], index = 0; at < middle; at++) {
      const left = this.usesLeft ? this.leftAt(at, key) : null;
      // A left row without a match takes one turn too.
      for (let other = middle; other < end || other === middle; other++) {
        const right = this.usesRight && other < end ? this.rightAt(other, key) : null;
        take(this.combine(left, right) as Pair, index++);
      }
    }
  }

  /** For a slot that has pairs: all of them, with one object for each row. */
  pairsOf(slot: number, key: SavedKey): Pair[] {
    const { bounds } = this;
    const start = bounds[BOUNDS * slot + START];
    const middle = bounds[BOUNDS * slot + MIDDLE];
    const end = bounds[BOUNDS * slot + END];
    const rights = new Array<Right | null>(Math.max(1, end - middle));
    rights[0] = null;
    for (let at = middle; at < end; at++) rights[at - middle] = this.rightAt(at, key);
    const pairs = new Array<Pair>((middle - start) * rights.length);
    for (let at = start, index = 0; at < middle; at++) {
      const left = this.leftAt(at, key);
      for (const right of rights) pairs[index++] = this.combine(left, right) as Pair;
    }
    return pairs;
  }

  /** Many rows of a join are never read, so fetching them ahead costs more than it saves. */
  override prefetchRows(): void {}

  protected read(page: RowPage, index: number, key: SavedKey): Row {
    return page.tags[index] % BOUNDS === MIDDLE
      ? this.combine(this.readLeft(page, index, key), null)
      : this.combine(null, this.readRight(page, index, key));
  }

  private leftAt(at: number, key: SavedKey): Left {
    const row = this.order[at];
    return this.readLeft(this.sorted.pageOf(row), indexInPage(row), key);
  }

  private rightAt(at: number, key: SavedKey): Right {
    const row = this.order[at];
    return this.readRight(this.sorted.pageOf(row), indexInPage(row), key);
  }
}
