/** Is told the keys of the next rows, so that it can prefetch their state. */
export interface KeyListener {
  prefetch(keys: Int32Array, count: number): void;
}

/**
 * Gives keys small dense ids, so that operators can index arrays by key.
 *
 * An id is valid while it is retained. An unretained one lasts until the next look-up in the same
 * table, which may hand it to another key.
 */
export interface Keys {
  retain(id: number): void;
  release(id: number): void;
  /** How many ids are retained. */
  readonly size: number;
  /** Absent where keys are not known ahead of their rows. */
  readonly listeners?: KeyListener[];
  /** Prefetches the values of these keys, for results that will show them. */
  prefetchValues?(ids: Int32Array, count: number): void;
  /** Says that it is one of so many tables, which must share the limits on what they keep. */
  divideLimits?(tables: number): void;
  /** A key as a checkpoint holds it: one value for each of its parts. */
  valuesOf(id: number): unknown[];
  idOfValues(values: readonly unknown[]): number;
}

/** The keys of a window without `keyBy`: id 0 only. */
export class NoKeys implements Keys {
  private refCount = 0;

  get size(): number {
    return this.refCount > 0 ? 1 : 0;
  }

  valuesOf(): unknown[] {
    return [];
  }

  idOfValues(): number {
    return 0;
  }

  retain(id?: number): void;
  retain(): void {
    this.refCount++;
  }

  release(id?: number): void;
  release(): void {
    this.refCount--;
  }
}
