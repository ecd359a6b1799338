// When splitting a job into key groups pays. Dealing a row out costs about as much as handling it
// does while the state fits the cache, so a job with few keys is faster whole.
import type { WindowOperator } from "../../engine/windows/window-operator.js";

export const MAX_KEY_GROUPS = 1024;
/** With a million keys, the state of one group of so many is about the size of a core's own cache. */
export const USUAL_GROUPS = 64;

/** A smaller input would be finished before the groups had made up for their start. */
const MIN_INPUT_BYTES = 32 * 2 ** 20;
/** Two threads have to share this many keys before they beat one that has a decoder beside it. */
const MANY_KEYS = 2 ** 18;
/** Moving state to the groups takes time, so the count of keys is estimated once there are so many. */
const KEYS_TO_ESTIMATE = 2 ** 15;

export interface Load {
  readonly threads: number;
  readonly inputBytes: number;
  readonly rows: number;
  readonly keys: number;
}

export function isWorthSplitting(
  { threads, inputBytes, rows, keys }: Load,
  { scattersState }: Pick<WindowOperator<unknown>, "scattersState">,
): boolean {
  if (keys < KEYS_TO_ESTIMATE || inputBytes < MIN_INPUT_BYTES) return false;
  if (threads === 1 && !scattersState) return false;
  // As in the birthday problem, `rows` draws from N keys repeat one about rows² / 2N times.
  const estimate = (rows * rows) / (2 * Math.max(1, rows - keys));
  const isSparse = rows >= keys && rows < 2 * keys;
  // Past four threads, the one that deals the rows out is what the others wait for.
  const gain = Math.min(Math.max(1, threads - 1), 3);
  return Math.max(keys, isSparse ? estimate : 0) >= MANY_KEYS / gain;
}
