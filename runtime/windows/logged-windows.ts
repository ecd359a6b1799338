import type { GridWindow } from "./grid-window.js";
import { GridWindows } from "./grid-windows.js";
import type { RowLogs } from "./row-logs.js";
import type { SaveEntry } from "./saved-state.js";

/** The grid plan for windows that keep their rows, where a row has one window and it fires once. */
export abstract class LoggedWindows<Row> extends GridWindows<Row> {
  abstract override readonly contents: RowLogs<Row>;

  override addKey(window: GridWindow, key: number): number {
    const slot = super.addKey(window, key);
    this.contents.attach(slot, window);
    return slot;
  }

  protected override saveWindow(window: GridWindow, save: SaveEntry): void {
    this.contents.sort(window);
    super.saveWindow(window, save);
  }

  protected override fire(window: GridWindow): void {
    this.contents.sort(window);
    super.fire(window);
    this.contents.endFiring();
  }

  protected override prefetchResults(slots: Int32Array, count: number): void {
    this.contents.prefetchRows(slots[0], slots[count - 1]);
  }
}
