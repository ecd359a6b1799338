import type { Keys } from "../keys/index.js";
import type { Pane } from "./pane.js";

/** Each key's live panes, sorted by end and then by start. A key with any is retained. */
export class PaneIndex<P extends Pane> {
  size = 0;
  /** Most keys have one pane. It needs no array, which would cost memory and two cache misses. */
  private readonly byKey: (P | P[] | undefined)[] = [];

  constructor(private readonly keys: Keys) {}

  all(): P[] {
    const all = new Array<P>(this.size);
    let count = 0;
    for (const held of this.byKey) {
      if (Array.isArray(held)) for (const pane of held) all[count++] = pane;
      else if (held !== undefined) all[count++] = held;
    }
    return all;
  }

  /** Lists the last pane of each key that has one, and returns their number. */
  latestOf(keys: Int32Array, into: (P | P[] | undefined)[]): number {
    // Two short loops overlap more of their cache misses than one long one.
    for (let at = 0; at < keys.length; at++) into[at] = this.heldBy(keys[at]);
    let count = 0;
    for (let at = 0; at < keys.length; at++) {
      const held = into[at];
      if (held !== undefined) into[count++] = Array.isArray(held) ? held[held.length - 1] : held;
    }
    return count;
  }

  find(key: number, start: number, end: number): P | undefined {
    const held = this.heldBy(key);
    const pane = Array.isArray(held) ? held.at(firstFrom(held, start, end)) : held;
    return pane !== undefined && pane.end === end && pane.start === start ? pane : undefined;
  }

  /** The sessions that overlap or touch [start, end), earliest first. */
  touching(key: number, start: number, end: number): P[] {
    const held = this.heldBy(key);
    if (held === undefined) return [];
    const panes = Array.isArray(held) ? held : [held];
    const from = firstFrom(panes, -Infinity, start);
    let to = from;
    while (to < panes.length && panes[to].start <= end) to++;
    return panes.slice(from, to);
  }

  add(pane: P): void {
    const { key, start, end } = pane;
    while (this.byKey.length <= key) this.byKey.push(undefined);
    const held = this.byKey[key];
    if (held === undefined) {
      this.byKey[key] = pane;
      this.keys.retain(key);
    } else if (Array.isArray(held)) {
      held.splice(firstFrom(held, start, end), 0, pane);
    } else {
      this.byKey[key] = sortsBefore(held, start, end) ? [held, pane] : [pane, held];
    }
    this.size++;
  }

  remove(pane: P): void {
    const held = this.byKey[pane.key];
    if (!Array.isArray(held)) {
      this.byKey[pane.key] = undefined;
      this.keys.release(pane.key);
    } else if (held.length === 2) {
      this.byKey[pane.key] = held[0] === pane ? held[1] : held[0];
    } else if (held[0] === pane) {
      held.shift();
    } else {
      held.splice(firstFrom(held, pane.start, pane.end), 1);
    }
    this.size--;
  }

  private heldBy(key: number): P | P[] | undefined {
    return key < this.byKey.length ? this.byKey[key] : undefined;
  }
}

function sortsBefore(pane: Pane, start: number, end: number): boolean {
  return pane.end < end || (pane.end === end && pane.start < start);
}

/** The index of the first pane that does not sort before [start, end). */
function firstFrom(panes: readonly Pane[], start: number, end: number): number {
  let low = 0;
  let high = panes.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sortsBefore(panes[middle], start, end)) low = middle + 1;
    else high = middle;
  }
  return low;
}
