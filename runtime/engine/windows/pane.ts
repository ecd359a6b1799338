import { NO_SLOT } from "../state/window-state.js";
import { NO_TIMER } from "../timers/timer-records.js";
import type { SavedPartial } from "../state/saved-state.js";
import type { SharedRows } from "./unfired-rows.js";

/** What only some kinds of window need. It is kept apart so that the others' panes stay small. */
class Extras {
  sharedRows: SharedRows[] | undefined = undefined;
  latestRowTime = -Infinity;
  earlierRows: SavedPartial[] | undefined = undefined;
}

/**
 * One window of one key. A job extends it with its trigger's and its function's state, so a new
 * member must have a `#` name, which no state of a released job can clash with.
 */
export class Pane {
  slot = NO_SLOT;
  /** The next firing's `pane.index`. */
  firings = 0;
  /** Rows that came since the last firing, and that only this pane holds. */
  unfiredRows = 0;
  /** The latest of its timers in each domain. The others are linked from there. */
  lastEventTimer = NO_TIMER;
  lastProcessingTimer = NO_TIMER;
  #extras: Extras | undefined = undefined;

  constructor(
    readonly key: number,
    readonly start: number,
    readonly end: number,
  ) {}

  /** Rows that came since the last firing, and that other panes hold too. */
  get sharedRows(): SharedRows[] | undefined {
    return this.#extras?.sharedRows;
  }

  set sharedRows(rows: SharedRows[] | undefined) {
    (this.#extras ??= new Extras()).sharedRows = rows;
  }

  /** The time of the key's latest row, kept for `expireAfter`. */
  get latestRowTime(): number {
    return this.#extras?.latestRowTime ?? -Infinity;
  }

  set latestRowTime(time: number) {
    (this.#extras ??= new Extras()).latestRowTime = time;
  }

  /** Partial aggregates that stand for rows from before a restore. See `mergeEarlierRows`. */
  get earlierRows(): SavedPartial[] | undefined {
    return this.#extras?.earlierRows;
  }

  set earlierRows(partials: SavedPartial[] | undefined) {
    (this.#extras ??= new Extras()).earlierRows = partials;
  }
}
