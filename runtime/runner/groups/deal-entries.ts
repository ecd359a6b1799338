import type { PartitionKey } from "../../engine/job/definition.js";
import { entriesOf, type SavedEntry } from "../../engine/state/saved-state.js";
import type { Snapshot } from "../../engine/snapshot/snapshot.js";
import { groupOf, hashParts } from "./group-hash.js";

/** This is more than any decision needs. */
const MAX_KEYS_COUNTED = 2 ** 19;

/**
 * Deals a window's saved entries out to the key groups. Each is given its rank among all, since a
 * group cannot see the entries that came between its own.
 */
export function dealEntries(
  entries: readonly SavedEntry[],
  key: PartitionKey,
  groups: number,
): SavedEntry[][] {
  const slices = entriesOf(entries, "slice").sort((a, b) => a[5] - b[5]);
  const inOrder: SavedEntry[] = [...entries.filter(([kind]) => kind !== "slice"), ...slices];
  const dealt = Array.from({ length: groups }, (): SavedEntry[] => []);
  inOrder.forEach((entry, rank) => {
    entry.rank = rank;
    const hash = hashParts(key.map(({ part }) => entry[1][part]));
    dealt[groupOf(hash, groups)].push(entry);
  });
  return dealt;
}

/** About how many keys the first window has. A key may have many entries, so this counts hashes. */
export function savedKeysIn({ entries }: Snapshot): number {
  const [first = []] = entries.values();
  const hashes = new Set<number>();
  for (const [, key] of first) {
    // V8 keeps 30 bits without boxing them.
    hashes.add(hashParts(key) >> 2);
    if (hashes.size === MAX_KEYS_COUNTED) break;
  }
  return hashes.size;
}
