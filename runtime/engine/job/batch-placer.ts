import { CELLS_PER_BATCH, type ColumnBuffer } from "../batch/column-buffer.js";
import type { RowReader } from "../batch/row-reader.js";
import { NO_SLOT, WindowState } from "../state/window-state.js";
import type { AlignedWindow } from "../windows/aligned-window.js";
import type { SharedWindows } from "../windows/shared-windows.js";
import type { Operator } from "./operator.js";
import type { SourceState } from "./source-state.js";

/** A source whose rows reach one window, through nothing but filters and maps. */
export interface BatchRoute<Row> {
  readonly state: SourceState;
  readonly window: SharedWindows<unknown>;
  /** Every operator of the job, because a timer of any of them ends the rows that can be placed. */
  readonly operators: readonly Operator[];
  /** The columns of the source's event time, and of the window's key if it has one. */
  readonly timeColumn: number;
  readonly keyColumn: number | undefined;
  /** A row that a filter drops must open no window, so new keys then get their slots row by row. */
  readonly hasFilter: boolean;
  /** Takes the row, its key's id if the window has a key, and its slot. */
  push(row: Row, ...keyAndSlot: number[]): void;
}

/** A try that places fewer rows than this costs more than it saves, so the placer backs off. */
const MIN_ROWS = 8;
const MAX_BACKOFF_ROWS = 4096;
/** From about here, the slots no longer fit the cache, and prefetching them pays. */
const MANY_KEYS = 16_384;

// These arrays are module constants because V8 reaches their elements in a third of the instructions
// that a field's take. All placers can share them, since only one batch is placed at a time.
/** The slot of each row of the batch. */
const slots = new Int32Array(CELLS_PER_BATCH);
/** The rows that have no slot yet, each as `row << 1`, plus 1 if it is in the later interval. */
const unplaced = new Int32Array(CELLS_PER_BATCH);
/** The key ids for a window without `keyBy`, where every row has key 0. */
const ONE_KEY = new Int32Array(CELLS_PER_BATCH);

/**
 * Finds the slots of many rows before it pushes them. That is possible while rows fire nothing, are
 * not late, and fall in the window's two latest intervals. Row by row, the processor cannot predict
 * which interval a row is in or whether its key is new, and here neither takes a branch.
 *
 * An interval is a window or a slice that all keys share. A slot is where one key's state for one
 * interval lies in the `WindowState`.
 */
export class BatchPlacer<Row> {
  private unplacedCount = 0;
  /** How many rows should go one by one before the next try. */
  backoff = 1;

  constructor(private readonly route: BatchRoute<Row>) {}

  /** Pushes what it can of the rows from `firstRow` up to `limit`. Returns the first row left. */
  push(reader: RowReader<Row>, firstRow: number, limit: number): number {
    const { state, window, keyColumn, operators } = this.route;
    const { values } = reader;
    const keys = keyColumn === undefined ? ONE_KEY : values?.keyIds(keyColumn);
    if (values === undefined || keys === undefined) return firstRow;
    const { current, previous } = window;
    // The previous interval is used only if it is still open and adjoins the current one.
    const isPreviousOpen = previous.end - 1 > state.watermark;
    const earlier = isPreviousOpen && previous.end === current.start ? previous : current;
    const later = isPreviousOpen && previous.start === current.end ? previous : current;
    let nextFiring = earlier.end - 1;
    for (const { nextEventTimer } of operators) nextFiring = Math.min(nextFiring, nextEventTimer);
    // A row of an interval that the watermark has passed is late, or fires its window again.
    const start = earlier.end - 1 > state.watermark ? earlier.start : Infinity;
    // A row at or after `end` lies past both intervals, or would raise the watermark to a timer.
    const end = Math.min(later.end, nextFiring + (state.rule.outOfOrder ?? 0) + 1);
    const endRow = this.findSlots(values.cells, keys, firstRow, limit, start, end, earlier, later);
    window.isPlacedAhead = endRow - firstRow >= MIN_ROWS || endRow === limit;
    this.backoff = window.isPlacedAhead ? 1 : Math.min(2 * this.backoff, MAX_BACKOFF_ROWS);
    if (endRow === firstRow) return firstRow;

    this.openSlots(keys, earlier, later);
    if (window.keys.size > MANY_KEYS) {
      WindowState.prefetch(window.contents, slots.subarray(firstRow), endRow - firstRow);
    }
    const rowsBefore = state.rows - firstRow;
    values.selectsKeys = false;
    try {
      this.pushRows(reader, keys, firstRow, endRow);
    } catch (error) {
      // The counts of a failed job leave out the windows of rows that it never reached.
      const opened = unplaced.subarray(0, this.unplacedCount);
      window.openWindows -= opened.filter((entry) => entry >> 1 >= state.rows - rowsBefore).length;
      throw error;
    }
    values.selectsKeys = true;
    return endRow;
  }

  /** Goes on while times lie in `[start, end)`, and returns the first row whose time does not. */
  private findSlots(
    { numbers, width }: ColumnBuffer,
    keys: Int32Array,
    firstRow: number,
    limit: number,
    start: number,
    end: number,
    earlier: AlignedWindow,
    later: AlignedWindow,
  ): number {
    const earlierTable = earlier.direct;
    const laterTable = later.direct;
    const bound = earlier.end;
    // These coercions let V8 keep the loop's values unboxed.
    const low = +start;
    const high = +end;
    const step = width | 0;
    const stop = limit | 0;
    let count = 0;
    let row = firstRow | 0;
    for (
      let cell = (row * step + this.route.timeColumn) | 0;
      row < stop;
      row++, cell = (cell + step) | 0
    ) {
      const time = numbers[cell];
      if (!(time >= low && time < high)) break;
      const key = keys[row];
      const table = time < bound ? earlierTable : laterTable;
      const slot = (slots[row] = key < table.length ? table[key] : NO_SLOT);
      // This appends without a branch: `count` moves on only for `NO_SLOT`, whose sign bit is set.
      unplaced[count] = (row << 1) | +(time >= bound);
      count = (count + (slot >>> 31)) | 0;
    }
    this.unplacedCount = count;
    return row;
  }

  /**
   * Finds or opens the slots that the direct tables lacked. Afterwards `unplaced` lists only the rows
   * that opened a slot, so that `push` can correct the count of open windows if the job fails.
   */
  private openSlots(keys: Int32Array, earlier: AlignedWindow, later: AlignedWindow): void {
    const { window, hasFilter } = this.route;
    for (let at = 0; at < this.unplacedCount; at++) {
      const row = unplaced[at] >> 1;
      const interval = unplaced[at] & 1 ? later : earlier;
      const slot = interval.slotOf(keys[row]);
      const opens = slot === NO_SLOT && !hasFilter;
      slots[row] = opens ? window.addKey(interval, keys[row]) : slot;
      if (!opens) unplaced[at] = -1;
    }
  }

  private pushRows(
    reader: RowReader<Row>,
    keys: Int32Array,
    firstRow: number,
    endRow: number,
  ): void {
    const { state, push, keyColumn } = this.route;
    for (let index = firstRow; index < endRow; index++) {
      const row = reader.row(index);
      state.rows++;
      if (keyColumn === undefined) push(row, slots[index]);
      else push(row, keys[index], slots[index]);
    }
  }
}
