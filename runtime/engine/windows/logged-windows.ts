import type { AlignedWindow } from "./aligned-window.js";
import { AlignedWindows } from "./aligned-windows.js";
import type { RowLogs } from "../state/row-logs.js";
import type { SaveEntry } from "../state/saved-state.js";

/** Aligned windows that keep their rows in logs. Each fires once. */
export abstract class LoggedWindows<Row> extends AlignedWindows<Row> {
  abstract override readonly contents: RowLogs<Row>;

  override addKey(window: AlignedWindow, key: number): number {
    const slot = super.addKey(window, key);
    this.contents.attach(slot, window);
    return slot;
  }

  protected override saveWindow(window: AlignedWindow, save: SaveEntry): void {
    this.contents.sort(window);
    super.saveWindow(window, save);
    this.contents.endReading();
  }

  protected override fire(window: AlignedWindow): void {
    this.contents.sort(window);
    super.fire(window);
    this.contents.endReading();
  }

  protected override prefetchResults(slots: Int32Array, count: number): void {
    this.contents.prefetchRows(slots[0], slots[count - 1]);
  }
}
