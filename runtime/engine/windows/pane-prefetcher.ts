import type { KeyListener, Keys } from "../keys/keys.js";
import { FEW_RECORDS, sink } from "../keys/prefetch.js";
import { WindowState } from "../state/window-state.js";
import type { PaneTimers } from "../timers/pane-timers.js";
import type { Pane } from "./pane.js";
import type { PaneIndex } from "./pane-index.js";

/** Up to this many panes fit the CPU cache, and prefetching does not pay. */
const FEW_PANES = 1024;
const GROUP = 64;

// All operators share these, since only one group is fetched at a time.
const group = new Array<Pane | undefined>(GROUP).fill(undefined);
const ids = new Int32Array(GROUP);
const slots = new Int32Array(GROUP);
const eventTimers = new Int32Array(GROUP);
const processingTimers = new Int32Array(GROUP);

/** Brings the panes of the next rows or timers into the CPU cache. It changes no result. */
export class PanePrefetcher implements KeyListener {
  private keys: Int32Array = new Int32Array(0);
  private row = 0;
  private fetchedRows = 0;

  constructor(
    private readonly operator: { readonly keys: Keys; readonly contents: WindowState<unknown> },
    private readonly panes: PaneIndex<Pane>,
    private readonly event: PaneTimers,
    private readonly processing: PaneTimers,
  ) {}

  /** Takes the keys of a batch. Its panes would not all stay cached, so they are fetched in groups. */
  prefetch(keys: Int32Array, count: number): void {
    this.keys = keys.subarray(0, count);
    this.row = this.fetchedRows = 0;
  }

  /** Follows the rows through the batch by their keys, since a filter may have dropped some. */
  passRow(key: number): void {
    const { keys } = this;
    while (this.row < keys.length && keys[this.row] !== key) this.row++;
    const next = this.row + 1;
    if (next < this.fetchedRows || next >= keys.length) return;
    this.fetchedRows = next + GROUP;
    // A key's latest pane is the likeliest to take its row.
    this.fetchGroup(this.panes.latestOf(keys.subarray(next, next + GROUP), group));
  }

  /** Fetches the panes of the timers that come next, and says how many timers that covers. */
  prefetchTimers(timers: PaneTimers): number {
    if (this.panes.size <= FEW_PANES) return GROUP;
    const count = timers.upcoming(group);
    this.fetchGroup(count);
    if (count > FEW_RECORDS) this.operator.keys.prefetchValues?.(ids, count);
    return count;
  }

  private fetchGroup(count: number): void {
    let sum = 0;
    for (let at = 0; at < count; at++) {
      const pane = group[at] as Pane;
      ids[at] = pane.key;
      slots[at] = pane.slot;
      eventTimers[at] = pane.lastEventTimer;
      processingTimers[at] = pane.lastProcessingTimer;
      // The bounds may be boxed, and so lie apart from the pane.
      sum += pane.end;
    }
    sink[0] = sum;
    // Closed panes must not be kept alive from here.
    group.fill(undefined);
    WindowState.prefetch(this.operator.contents, slots, count);
    this.event.prefetch(eventTimers, count);
    this.processing.prefetch(processingTimers, count);
  }
}
