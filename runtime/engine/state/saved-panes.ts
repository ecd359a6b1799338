// Saves and restores the general plan's panes.
import type { Keys } from "../keys/index.js";
import { type WindowState, NO_SLOT } from "./window-state.js";
import { CLEANUP, DEFAULT_TRIGGER, type PaneTimers } from "../timers/pane-timers.js";
import type { Ranks } from "../timers/ranks.js";
import { Pane } from "../windows/pane.js";
import {
  entriesOf,
  type SavedEntry,
  type SavedTimer,
  type SaveEntry,
  type WindowDetails,
} from "./saved-state.js";

/** The parts of an operator that hold its panes. */
export interface PaneStore<Row> {
  readonly keys: Keys;
  readonly contents: WindowState<Row>;
  readonly eventTimers: PaneTimers;
  readonly processingTimers: PaneTimers;
  readonly windowTimers: PaneTimers;
  /** The time up to which the assigner's timers have run. */
  readonly passed: number;
  readonly ranks: Ranks;
  /** Finds a pane, or opens it with its cleanup timer. */
  paneFor(key: number, start: number, end: number): Pane;
}

/** The fields that a generated subclass of `Pane` adds, which follow those of `Pane` itself. */
function stateNames(pane: Pane): string[] {
  return Object.keys(pane).slice(Object.keys(new Pane(0, 0, 0)).length);
}

/** Sorts `panes` in place. */
export function savePanes<Row>(store: PaneStore<Row>, panes: Pane[], save: SaveEntry): void {
  const names = panes.length > 0 ? stateNames(panes[0]) : [];
  const { eventTimers, processingTimers } = store;
  const age = (pane: Pane): number =>
    eventTimers.lastOrder(pane) ?? processingTimers.lastOrder(pane) ?? 0;
  for (const pane of panes.sort((a, b) => age(a) - age(b))) {
    const key = store.keys.valuesOf(pane.key);
    const { latestRowTime } = pane;
    const details: WindowDetails = {
      states: names.length > 0 ? names.map((name): unknown => Reflect.get(pane, name)) : undefined,
      eventTimers: eventTimers.save(pane),
      processingTimers: processingTimers.has(pane) ? processingTimers.save(pane) : undefined,
      firings: pane.firings || undefined,
      unfiredRows: pane.unfiredRows || undefined,
      latestRowTime: latestRowTime === -Infinity ? undefined : latestRowTime,
      earlierRows: pane.earlierRows,
    };
    store.ranks.at(0, age(pane));
    const contents = pane.slot === NO_SLOT ? null : store.contents.save(pane.slot, key);
    save(["window", key, pane.start, pane.end, contents, details]);
    for (const { count, panes: holders } of pane.sharedRows ?? []) {
      if (count === 0 || holders[0] !== pane) continue;
      save(["waiting", key, count, holders.map(({ start, end }) => [start, end])]);
    }
  }
}

export function restorePanes<Row>(store: PaneStore<Row>, entries: readonly SavedEntry[]): void {
  const { keys, contents, eventTimers, processingTimers, windowTimers } = store;
  const timers: [PaneTimers, Pane, ...SavedTimer][] = [];
  let names: string[] | undefined;
  for (const entry of entriesOf(entries, "window")) {
    const [, key, start, end, saved, details = {}] = entry;
    store.ranks.at(0, entry.rank ?? 0);
    const pane = store.paneFor(keys.idOfValues(key), start, end);
    if (saved !== null) contents.load((pane.slot = contents.open()), saved);
    names ??= stateNames(pane);
    details.states?.forEach((value, at) => Reflect.set(pane, (names as string[])[at], value));
    pane.firings = details.firings ?? 0;
    pane.unfiredRows = details.unfiredRows ?? 0;
    if (details.latestRowTime !== undefined) pane.latestRowTime = details.latestRowTime;
    if (details.earlierRows !== undefined) pane.earlierRows = details.earlierRows;
    if (details.eventTimers === undefined) {
      const isPending = end !== Infinity && end - 1 > store.passed;
      if (isPending) windowTimers.set(pane, end - 1, DEFAULT_TRIGGER);
      continue;
    }
    windowTimers.clear(pane, CLEANUP);
    for (const timer of details.eventTimers) timers.push([eventTimers, pane, ...timer]);
    for (const timer of details.processingTimers ?? [])
      timers.push([processingTimers, pane, ...timer]);
  }
  timers.sort((a, b) => a[4] - b[4]);
  for (const [queue, pane, time, owners, order] of timers) {
    store.ranks.at(1, order);
    queue.set(pane, time, owners);
  }
  for (const [, key, count, windows] of entriesOf(entries, "waiting")) {
    const id = keys.idOfValues(key);
    const shared = { count, panes: windows.map(([start, end]) => store.paneFor(id, start, end)) };
    for (const pane of shared.panes) (pane.sharedRows ??= []).push(shared);
  }
}
