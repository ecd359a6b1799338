import { FEW_RECORDS, touch } from "../keys/prefetch.js";
import type { SavedContents, SavedKey } from "./saved-state.js";

export type StateColumn = Record<number, unknown>;

interface Collection {
  snapshot(): unknown;
  readonly constructor: { restore(snapshot: unknown): unknown };
}

/** A job's own records cannot hold a function, so a `snapshot` method marks a library collection. */
function isCollection(value: unknown): value is Collection {
  if (typeof value !== "object" || value === null) return false;
  return typeof (value as Partial<Collection>).snapshot === "function";
}

/** The slot of a window that holds nothing. */
export const NO_SLOT = -1;

/**
 * What an operator's windows hold, one numbered slot each. `Aggregates` extends this with
 * one column per state, so that opening a window allocates no object.
 */
export abstract class WindowState<Row> {
  /** How far apart two slots lie in a column of numbers. */
  protected readonly stride: number = 1;
  private capacity = 0;
  private used = 0;
  private readonly spare: number[] = [];

  /** `arrival` grows with each row that enters the operator. */
  abstract add(slot: number, row: Row, arrival: number, time: number): void;

  /** Empties a slot. */
  abstract reset(slot: number): void;

  /** The columns of states, in the order that a checkpoint holds them. */
  protected columns?(): StateColumn[];

  /** Makes room for this many slots. */
  protected grow?(capacity: number): void;

  /** Adds the contents of `other` to `slot`. Only plans that combine windows need it. */
  merge?(slot: number, other: number): void;

  /** True once an evictor has removed every row. */
  isEmpty?(slot: number): boolean;

  get slotsInUse(): number {
    return this.used - this.spare.length;
  }

  open(): number {
    const slot = this.spare.pop();
    if (slot !== undefined) return slot;
    if (this.used === this.capacity) {
      // It grows in large steps, because untouched memory is free and each step leaves garbage.
      this.capacity = Math.max(16, this.capacity * (this.capacity < 2 ** 22 ? 4 : 2));
      this.grow?.(this.capacity);
    }
    this.reset(this.used);
    return this.used++;
  }

  close(slot: number): void {
    this.reset(slot);
    this.spare.push(slot);
  }

  /**
   * Loads these slots into the processor's cache. It is static because a job's aggregates become
   * members of a subclass, and one of them may be called `prefetch`.
   */
  static prefetch(contents: WindowState<unknown>, slots: Int32Array, count: number): void {
    if (count <= FEW_RECORDS) return;
    const numbers = contents.columns?.().find((column) => column instanceof Float64Array);
    if (numbers !== undefined) touch(numbers, contents.stride, slots, count);
  }

  /** `key` is for rows that are kept without the fields that are their window's key. */
  save(slot: number, key?: SavedKey): SavedContents;
  save(slot: number): SavedContents {
    const columns = this.columns?.() ?? [];
    const saved = new Array<unknown>(columns.length);
    for (let index = 0; index < columns.length; index++) {
      const value = columns[index][this.indexIn(columns[index], slot)];
      saved[index] = isCollection(value) ? value.snapshot() : value;
    }
    return saved;
  }

  load(slot: number, saved: SavedContents): void {
    this.columns?.().forEach((column, index) => {
      const at = this.indexIn(column, slot);
      const fresh = column[at];
      column[at] = isCollection(fresh) ? fresh.constructor.restore(saved[index]) : saved[index];
    });
  }

  private indexIn(column: StateColumn, slot: number): number {
    return column instanceof Float64Array ? slot * this.stride : slot;
  }
}
