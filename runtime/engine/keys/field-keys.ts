import { CELLS_PER_BATCH } from "../batch/column-buffer.js";
import { KeyTable, NONE } from "./key-table.js";
import type { KeyListener } from "./keys.js";

/** The part of `ColumnBuffer` that a key table reads. */
export interface KeyCells {
  readonly width: number;
  readonly numbers: Float64Array;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly hashed: { readonly column: number; readonly hashes: Int32Array } | undefined;
  textStart(cell: number): number;
  textLength(cell: number): number;
  /** True where the bytes are the key's own UTF-8. Any other text comes from `keyIn`. */
  isPlain(cell: number): boolean;
  keyIn(cell: number): string | null;
}

/** Up to this many keys, their state fits the CPU cache and prefetching does not pay. */
const FEW_KEYS = 1024;

const batchHashes = new Int32Array(CELLS_PER_BATCH);

/** A key table that can look up a whole column of a batch, for keys that are a source's field. */
export abstract class FieldKeys<Key = unknown> extends KeyTable {
  /** The id of the current row's key, if a source's field feeds this table. */
  selected = NONE;
  readonly listeners: KeyListener[] = [];

  abstract idOf(key: Key): number;
  abstract keyOf(id: number): Key;

  select(key: Key): void {
    this.selected = this.idOf(key);
  }

  /** Looks up the first `count` of `rows`, and sets `ids` for each. No id is recycled meanwhile. */
  idsOf(cells: KeyCells, column: number, rows: Int32Array, count: number, ids: Int32Array): void {
    const { width, hashed } = cells;
    const hashes =
      hashed?.column === column ? hashed.hashes : this.hashAll(cells, column, rows, count);
    if (this.idCount > FEW_KEYS) this.prefetch(hashes, count);
    for (let at = 0; at < count; at++) {
      ids[rows[at]] = this.idIn(cells, rows[at] * width + column, hashes[at]);
    }
  }

  /** Tells the operators which keys the next rows have. */
  announce(ids: Int32Array, count: number): void {
    if (this.size > FEW_KEYS) for (const listener of this.listeners) listener.prefetch(ids, count);
  }

  private hashAll(cells: KeyCells, column: number, rows: Int32Array, count: number): Int32Array {
    const { width } = cells;
    for (let at = 0; at < count; at++)
      batchHashes[at] = this.hashIn(cells, rows[at] * width + column);
    return batchHashes;
  }

  protected abstract hashIn(cells: KeyCells, cell: number): number;
  protected abstract idIn(cells: KeyCells, cell: number, hash: number): number;
}
