// An operator's state as a checkpoint holds it. It tells what the windows contain, not how a plan
// lays that out, so any plan can take over from any other. docs/checkpoint-format.md fixes it.
import type { Ranked } from "../timers/ranks.js";

/** One value for each `keyBy` key. */
export type SavedKey = unknown[];

/** The states of the aggregates in order, or else the rows with their times and arrival numbers. */
export type SavedContents = unknown[];

/** Its time, the parts of the trigger that set it, and its place among timers of the same time. */
export type SavedTimer = [time: number, owners: number, order: number];

/**
 * A partial aggregate of a sliding count window. It covers the rows from `from` to `to` places
 * before the oldest kept row, where `from` > `to` ≥ 0. `isTail` marks a total of the front stack.
 */
export type SavedPartial = [from: number, to: number, contents: SavedContents, isTail: boolean];

/** What a window has besides its contents. Anything left out is as the default trigger has it. */
export interface WindowDetails {
  readonly states?: unknown[];
  readonly eventTimers?: SavedTimer[];
  readonly processingTimers?: SavedTimer[];
  readonly firings?: number;
  readonly unfiredRows?: number;
  readonly latestRowTime?: number;
  readonly earlierRows?: SavedPartial[];
}

/** Windows that end together are saved in the order that they will fire. */
export type SavedWindow = [
  kind: "window",
  key: SavedKey,
  start: number,
  end: number,
  contents: SavedContents | null,
  details?: WindowDetails,
];

/** Rows that belong to every live window that covers [start, end). */
export type SavedSlice = [
  kind: "slice",
  key: SavedKey,
  start: number,
  end: number,
  contents: SavedContents,
  order: number,
];

/** Rows that wait for a firing in each of several windows. */
export type SavedWaiting = [
  kind: "waiting",
  key: SavedKey,
  rows: number,
  windows: [start: number, end: number][],
];

export type SavedKeyState = [kind: "keyState", key: SavedKey, states: unknown[]];

type Entry = SavedWindow | SavedSlice | SavedWaiting | SavedKeyState;
export type SavedEntry = Entry & Ranked;

export type SaveEntry = (entry: Entry) => void;

/** Takes an entry that has been encoded already, as a line of a snapshot. */
export type SaveLine = (bytes: DataView, start: number, length: number) => void;

export function entriesOf<Kind extends SavedEntry[0]>(
  entries: readonly SavedEntry[],
  kind: Kind,
): Extract<SavedEntry, [Kind, ...unknown[]]>[] {
  return entries.filter((entry) => entry[0] === kind) as Extract<
    SavedEntry,
    [Kind, ...unknown[]]
  >[];
}

/** What an operator holds besides its keys' state. */
export interface Progress {
  readonly watermark: number;
  readonly arrival: number;
  /** The results that it has passed on. */
  readonly rows: number;
  readonly lost: {
    readonly late: number;
    readonly inNoWindow: number;
    readonly neverFired: number;
  };
  readonly latestRowTime?: number;
}
