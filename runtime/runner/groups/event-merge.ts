import { viewOf } from "../../engine/text/bytes.js";
import {
  EVENT_HEADER_BYTES,
  EVENT_KIND,
  EVENT_LENGTH,
  EVENT_RANK,
  EVENT_STEP,
  EVENT_TIME,
} from "./event-log.js";
import type { GroupReport } from "./group-share.js";
import type { TimerRanks } from "./timer-ranks.js";

/** A group's next event has this place: its step, its time and its rank. */
const PLACE_WIDTH = 3;

/**
 * Gives the groups' events in the order that one thread would have had them, by a tournament tree
 * of losers. The fields describe the event in hand.
 */
export class EventMerge {
  hasEvent = false;
  group = 0;
  step = 0;
  kind = 0;
  view!: DataView;
  start = 0;
  length = 0;
  /** By group, how many bytes of its events have been given. */
  readonly merged: Float64Array;
  /** Once there is no event in hand: false if that is because a group must first make more. */
  isComplete = true;
  private readonly views: readonly DataView[];
  private readonly places: Float64Array;
  /** Node `n` holds the loser of the match between nodes `2n` and `2n + 1`. The groups are leaves. */
  private readonly losers: Int32Array;

  constructor(
    private readonly reports: readonly GroupReport[],
    private readonly timers?: TimerRanks,
  ) {
    const { length } = reports;
    this.views = reports.map(({ events }) => viewOf(events));
    this.merged = new Float64Array(length);
    this.places = new Float64Array(length * PLACE_WIDTH);
    this.losers = new Int32Array(length);
    for (let group = 0; group < length; group++) this.readPlace(group);
    this.moveTo(this.play(1));
  }

  next(): void {
    this.moveTo(this.replay(this.group));
  }

  private moveTo(group: number): void {
    this.group = group;
    const at = this.merged[group];
    const report = this.reports[group];
    this.hasEvent = at < report.length;
    this.isComplete = report.isDone;
    if (!this.hasEvent) return;
    const view = (this.view = this.views[group]);
    this.step = view.getInt32(at + EVENT_STEP, true);
    this.kind = view.getInt16(at + EVENT_KIND, true);
    this.length = view.getUint32(at + EVENT_LENGTH, true);
    this.start = at + EVENT_HEADER_BYTES;
    this.merged[group] = this.start + this.length;
  }

  /** A group without events comes last if it is done, and else first, which stops the merge. */
  private readPlace(group: number): void {
    const { places } = this;
    const at = this.merged[group];
    const place = group * PLACE_WIDTH;
    const report = this.reports[group];
    if (at === report.length) {
      places[place] = report.isDone ? Infinity : -Infinity;
      return;
    }
    const view = this.views[group];
    places[place] = view.getInt32(at + EVENT_STEP, true);
    places[place + 1] = view.getFloat64(at + EVENT_TIME, true);
    const rank = view.getFloat64(at + EVENT_RANK, true);
    places[place + 2] = this.timers ? this.timers.trueRank(group, rank) : rank;
  }

  /** Plays all the matches below a node, and returns their winner. */
  private play(node: number): number {
    const { length } = this.losers;
    if (node >= length) return node - length;
    const [left, right] = [this.play(2 * node), this.play(2 * node + 1)];
    const leftWins = precedes(this.places, left, right) === 1;
    this.losers[node] = leftWins ? right : left;
    return leftWins ? left : right;
  }

  /** Moves the last winner on to its next event, and returns the new winner. */
  private replay(group: number): number {
    const { losers, places } = this;
    this.readPlace(group);
    let winner = group;
    for (let node = (losers.length + group) >> 1; node > 0; node >>= 1) {
      const rival = losers[node];
      // The processor cannot predict who wins, so this swaps the two without a branch.
      const swap = (winner ^ rival) & -precedes(places, rival, winner);
      losers[node] = rival ^ swap;
      winner ^= swap;
    }
    return winner;
  }
}

/** 1 if one group's next event comes before the other's, or else 0. */
function precedes(places: Float64Array, group: number, other: number): number {
  const a = group * PLACE_WIDTH;
  const b = other * PLACE_WIDTH;
  if (places[a] !== places[b]) return +(places[a] < places[b]);
  if (places[a + 1] !== places[b + 1]) return +(places[a + 1] < places[b + 1]);
  return +(places[a + 2] < places[b + 2]);
}
