import { RowPages, type RowShape } from "./row-pages.js";

const MAX_ROWS_REUSED = 2 ** 18;

/** The rows of one window for all keys, in arrival order. A row's tag says whose it is. */
export class RowLog extends RowPages {
  count = 0;

  constructor(shape: RowShape) {
    super(shape, 1);
  }

  /** Empties it. Returns false if it is too large to be worth reusing. */
  empty(): boolean {
    if (this.capacity > Math.min(16 * this.count + 64, MAX_ROWS_REUSED)) return false;
    this.count = 0;
    for (const { values } of this.pages) values.fill(null);
    return true;
  }
}
