import { PackedSet } from "./packed-set.js";
import { valueKey, type ValueKey } from "./values.js";

/** Up to here a plain list is searched nearly as fast as a `Set`, in half the memory. */
const MAX_LISTED = 16;
/** Up to here a `Set` is the fastest, since a string that comes again brings its hash along. */
const MAX_IN_SET = 1024;

/** Counts different values exactly. Records and lists go by value, and NaN equals NaN. */
export class Distinct<Value> {
  /** Each of these keeps the keys in the order they came, which is how they are saved. */
  private keys: ValueKey[] | Set<ValueKey> | PackedSet = [];

  static restore<Value>(snapshot: readonly ValueKey[]): Distinct<Value> {
    const distinct = new Distinct<Value>();
    for (const key of snapshot) distinct.addKey(key);
    return distinct;
  }

  add(value: Value): void {
    this.addKey(valueKey(value));
  }

  merge(other: Distinct<Value>): void {
    if (other.keys instanceof PackedSet) this.pack().addAll(other.keys);
    else for (const key of other.keys) this.addKey(key);
  }

  size(): number {
    return Array.isArray(this.keys) ? this.keys.length : this.keys.size;
  }

  clear(): void {
    this.keys = [];
  }

  snapshot(): ValueKey[] {
    return [...this.keys];
  }

  private addKey(key: ValueKey): void {
    const { keys } = this;
    if (keys instanceof PackedSet) {
      keys.add(key);
    } else if (keys instanceof Set) {
      if (keys.add(key).size > MAX_IN_SET) this.pack();
    } else if (!keys.includes(key)) {
      // -0.0 is saved as 0.0.
      if (keys.length < MAX_LISTED) keys.push(key === 0 ? 0 : key);
      else this.keys = new Set(keys).add(key);
    }
  }

  private pack(): PackedSet {
    if (this.keys instanceof PackedSet) return this.keys;
    const packed = new PackedSet();
    for (const key of this.keys) packed.add(key);
    return (this.keys = packed);
  }
}
