import { hashWords } from "./hash.js";
import { ENTRY_WORDS, FIRST, KeyTable, NONE, SECOND } from "./key-table.js";
import type { Keys } from "./keys.js";

/**
 * Composite keys; nest it for three parts or more. A pair retains its parts until it is swept.
 * Give each part its own table, or looking up one part could recycle the id of another.
 */
export class PairKeys extends KeyTable {
  constructor(
    private readonly left: Keys,
    private readonly right: Keys,
    spare?: number,
  ) {
    super(spare);
  }

  idOf(leftId: number, rightId: number): number {
    const hash = hashWords(leftId, rightId);
    const id = this.find(hash, leftId, rightId);
    if (id !== NONE) return id;
    this.left.retain(leftId);
    this.right.retain(rightId);
    this.makeRoom(1);
    return this.insert(hash, leftId, rightId);
  }

  override divideLimits(tables: number): void {
    super.divideLimits(tables);
    this.left.divideLimits?.(tables);
    this.right.divideLimits?.(tables);
  }

  leftOf(id: number): number {
    return this.entries[id * ENTRY_WORDS + FIRST];
  }

  rightOf(id: number): number {
    return this.entries[id * ENTRY_WORDS + SECOND];
  }

  valuesOf(id: number): unknown[] {
    return [...this.left.valuesOf(this.leftOf(id)), ...this.right.valuesOf(this.rightOf(id))];
  }

  /** Longer keys nest on the left. */
  idOfValues(values: readonly unknown[]): number {
    return this.idOf(
      this.left.idOfValues(values.slice(0, -1)),
      this.right.idOfValues(values.slice(-1)),
    );
  }

  protected forget(id: number): void {
    this.left.release(this.leftOf(id));
    this.right.release(this.rightOf(id));
  }
}
