import type { PartitionKey } from "../../engine/job/definition.js";
import { entriesOf, type SavedEntry } from "../../engine/state/saved-state.js";
import { addPart, groupOf, hashValue } from "./group-hash.js";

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
    const hash = key.reduce((sum, { part }) => addPart(sum, hashValue(entry[1][part])), 0);
    dealt[groupOf(hash, groups)].push(entry);
  });
  return dealt;
}
