import type { Keys } from "../keys/index.js";
import type { WindowState } from "../state/window-state.js";
import { entriesOf, type SavedEntry, type SavedWindow } from "../state/saved-state.js";
import type { Ranked } from "../timers/ranks.js";
import type { SliceGeometry } from "./slice-geometry.js";

/** Turns saved slices into the live windows that they add up to, for plans that keep windows. */
export function unslice<Row>(
  entries: readonly SavedEntry[],
  geometry: SliceGeometry,
  contents: WindowState<Row>,
  isLive: (end: number) => boolean,
  keys: Keys,
): SavedEntry[] {
  const slices = entriesOf(entries, "slice").sort((a, b) => a[5] - b[5]);
  // Slices are in the order of their first rows, so windows are inserted in firing order.
  const windows = new Map<string, { saved: SavedWindow & Ranked; id: number; slot: number }>();
  const part = contents.open();
  const addPart = ({ 1: key, rank }: SavedEntry, end: number): void => {
    const id = keys.idOfValues(key);
    let window = windows.get(`${id} ${end}`);
    if (window === undefined) {
      const saved: SavedWindow = ["window", key, geometry.startOf(end), end, null];
      window = { saved: Object.assign(saved, { rank }), id, slot: contents.open() };
      windows.set(`${id} ${end}`, window);
      keys.retain(id);
    }
    contents.merge?.(window.slot, part);
  };
  for (const entry of entriesOf(entries, "window")) {
    const [, , , end, saved] = entry;
    contents.load(part, saved ?? []);
    addPart(entry, end);
  }
  for (const entry of slices) {
    const [, , start, , saved] = entry;
    contents.load(part, saved);
    for (let end = geometry.lastEnd(start); end > start && isLive(end); end -= geometry.step) {
      addPart(entry, end);
    }
  }
  contents.close(part);
  for (const { saved, id, slot } of windows.values()) {
    keys.release(id);
    saved[4] = contents.save(slot);
    contents.close(slot);
  }
  return [...windows.values()].map(({ saved }) => saved);
}
