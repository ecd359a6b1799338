import type { ReaderOptions } from "../../engine/batch/row-reader.js";
import type { RunnableJob } from "../../engine/job/index.js";
import type { Progress, SavedEntry } from "../../engine/state/saved-state.js";
import type { Encoder } from "../../formats/format.js";
import type { FormatRegistry } from "../../formats/registry.js";
import { asJobFault } from "../job-lines.js";
import { rowTypeOf } from "../outputs.js";
import type { Epoch } from "./epoch.js";
import { EpochReader } from "./epoch-reader.js";
import type { EventLog } from "./event-log.js";
import { keyColumnsOf } from "./group-hash.js";
import { KeyGroup } from "./key-group.js";
import { addTallies, type Tally } from "./tally.js";
import type { Renumbering } from "./timer-ranks.js";

// Settings, commands and reports go from thread to thread, so they are plain data.

export interface ShareSettings {
  /** This share has the groups from `first` up to `end`, of so many in all. */
  readonly first: number;
  readonly end: number;
  readonly groups: number;
  /** By output, the name of its format. */
  readonly formats: readonly string[];
  readonly decimal: ReaderOptions["decimal"];
}

/** The lists are by group, and cover all the shares. */
export type Command =
  | { readonly kind: "restore"; readonly progress: Progress; readonly entries: SavedEntry[][] }
  | { readonly kind: "save"; readonly timers?: Renumbering }
  | {
      readonly kind: "start";
      readonly timers?: Renumbering;
      readonly epoch: Epoch;
      readonly now: number;
      readonly room: number;
    }
  /** Goes on with the epoch, after so many bytes of each group's events have been merged. */
  | { readonly kind: "continue"; readonly merged: Float64Array; readonly room: number };

export interface GroupReport {
  /** Shared memory, which the group leaves alone until the next command. */
  readonly events: Uint8Array;
  readonly length: number;
  /** False if more events will follow these. */
  readonly isDone: boolean;
  readonly fault: { place: string; code: string; reason: string } | undefined;
}

export interface Report {
  readonly groups: readonly GroupReport[];
  readonly tally: Tally;
}

/** The key groups of one thread. */
export class GroupShare {
  /** By source. */
  readonly readers: readonly EpochReader[];
  private readonly groups: readonly KeyGroup[];
  private done: boolean[] = [];

  constructor(
    private readonly definition: RunnableJob,
    formats: FormatRegistry,
    private readonly settings: ShareSettings,
  ) {
    this.readers = definition.sources.map(
      (source, at) => new EpochReader(source, keyColumnsOf(definition, at), settings.decimal),
    );
    // A header that an encoder writes at once lies outside any event, and so is overwritten.
    const encodersFor = (events: EventLog): Encoder[] =>
      definition.outputs.map((output, at) =>
        formats.outputFor(settings.formats[at], "", false).createEncoder(events, rowTypeOf(output)),
      );
    this.groups = Array.from(
      { length: settings.end - settings.first },
      () => new KeyGroup(definition, settings.groups, this.readers, encodersFor),
    );
  }

  run(command: Command): Report {
    if (command.kind === "start") for (const reader of this.readers) reader.open(command.epoch);
    this.done = this.groups.map((group, at) => this.runGroup(command, group, at));
    return {
      groups: this.groups.map((group, at) => this.reportOf(group, this.done[at])),
      tally: this.groups.map(({ tally }) => tally).reduce(addTallies),
    };
  }

  private runGroup(command: Command, group: KeyGroup, at: number): boolean {
    const number = this.settings.first + at;
    if (command.kind === "continue") {
      group.events.drop(command.merged[number]);
      return this.done[at] || group.run(command.room);
    }
    group.events.clear();
    if ("timers" in command && command.timers) {
      group.renumberTimers(command.timers.ranks[number], command.timers.next);
    }
    if (command.kind === "restore") group.restore(command.progress, command.entries[number]);
    if (command.kind === "save") group.save();
    if (command.kind !== "start") return true;
    group.start(command.epoch, number, command.now);
    return group.run(command.room);
  }

  private reportOf({ events, fault }: KeyGroup, isDone: boolean): GroupReport {
    const own = fault === undefined ? undefined : asJobFault(this.definition.name, fault);
    return {
      events: events.bytes,
      length: events.length,
      isDone,
      fault: own && { place: own.place, code: own.code, reason: own.reason },
    };
  }
}
