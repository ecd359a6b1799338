// Where kept rows lie as their values, so that none is an object while it waits for its window.
import type { RowBufferOptions } from "./row-buffers.js";

const PAGE_BITS = 14;
export const PAGE_ROWS = 1 << PAGE_BITS;
const FIRST_ROWS = 4;

/** How much of a page one row takes. */
export interface RowShape extends RowBufferOptions {
  /** A row's time and then its arrival, where those are kept, are the first of its numbers. */
  readonly numbers: number;
  readonly values: number;
  /** False if a firing needs none of the strings and lists. */
  readonly usesValues?: boolean;
}

export interface RowPage {
  /** Each row's numbers lie side by side here, and its strings and lists in `values`. */
  readonly numbers: Float64Array;
  readonly values: unknown[];
  /** What the pages' owner notes about the rows. */
  readonly tags: Int32Array;
}

/** A row's index within its page. */
export function indexInPage(row: number): number {
  return row & (PAGE_ROWS - 1);
}

/**
 * Room for numbered rows. It grows by pages, because an array that doubles needs three times its
 * rows' memory while it is copied. Only the first page doubles, so that a few rows take little.
 */
export class RowPages {
  readonly pages: RowPage[] = [];
  capacity = 0;

  constructor(
    protected readonly shape: RowShape,
    private readonly rowsPerTag: number,
  ) {}

  pageOf(row: number): RowPage {
    return this.pages[row >> PAGE_BITS];
  }

  grow(): void {
    const { pages, capacity, shape } = this;
    const rows = Math.min(Math.max(FIRST_ROWS, 2 * capacity), PAGE_ROWS);
    const page: RowPage = {
      numbers: new Float64Array(rows * shape.numbers),
      values: new Array<unknown>(rows * shape.values).fill(null),
      tags: new Int32Array(rows / this.rowsPerTag),
    };
    const outgrown = capacity < PAGE_ROWS ? pages.pop() : undefined;
    if (outgrown !== undefined) {
      page.numbers.set(outgrown.numbers);
      outgrown.values.forEach((value, at) => (page.values[at] = value));
      page.tags.set(outgrown.tags);
    }
    this.capacity = rows * pages.push(page);
  }
}
