import { RowLogs } from "./row-logs.js";
import { indexInPage, type RowPage, type RowShape } from "./row-pages.js";
import type { SavedKey } from "./saved-state.js";

// A slot's three bounds: its left rows lie from START to MIDDLE, and its right ones from there on.
const BOUNDS = 3;
const START = 0;
const MIDDLE = 1;
const END = 2;

/**
 * The logs of a join. Sorting them parts each key's two sides, so a key without a match reads no
 * row. Pairs come as in Flink's window join: the left side is the outer loop.
 */
export abstract class JoinLogs<Row, Pair extends Row, Left, Right> extends RowLogs<Row> {
  constructor(
    shape: RowShape,
    private readonly kind: "inner" | "left",
  ) {
    super(shape, 2);
  }

  protected abstract override isRight(row: Row): boolean;
  protected abstract readLeft(page: RowPage, index: number, key: SavedKey): Left;
  protected abstract readRight(page: RowPage, index: number, key: SavedKey): Right;
  /** A row has one side, and a pair has the same two fields. */
  protected abstract combine(left: Left | null, right: Right | null): Row;

  countPairs(slot: number): number {
    const { bounds } = this;
    const middle = bounds[BOUNDS * slot + MIDDLE];
    const rights = bounds[BOUNDS * slot + END] - middle;
    const lefts = middle - bounds[BOUNDS * slot + START];
    return rights === 0 && this.kind === "left" ? lefts : lefts * rights;
  }

  /** Builds one pair, so that aggregates need no list of them all. */
  pairAt(slot: number, key: SavedKey, index: number): Pair {
    const { bounds } = this;
    const start = bounds[BOUNDS * slot + START];
    const middle = bounds[BOUNDS * slot + MIDDLE];
    const rights = bounds[BOUNDS * slot + END] - middle;
    const left = rights === 0 ? index : Math.floor(index / rights);
    const right = rights === 0 ? null : this.rightAt(middle + index - left * rights, key);
    return this.combine(this.leftAt(start + left, key), right) as Pair;
  }

  /** All the pairs, which share one object for each row. */
  pairsOf(slot: number, key: SavedKey): Pair[] {
    const { bounds } = this;
    const middle = bounds[BOUNDS * slot + MIDDLE];
    const rights = new Array<Right | null>(bounds[BOUNDS * slot + END] - middle);
    for (let at = 0; at < rights.length; at++) rights[at] = this.rightAt(middle + at, key);
    if (rights.length === 0 && this.kind === "left") rights.push(null);
    const pairs = new Array<Pair>(this.countPairs(slot));
    for (let at = bounds[BOUNDS * slot + START], count = 0; at < middle; at++) {
      const left = this.leftAt(at, key);
      for (const right of rights) pairs[count++] = this.combine(left, right) as Pair;
    }
    return pairs;
  }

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
