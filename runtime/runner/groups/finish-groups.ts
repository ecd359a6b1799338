import type { Host } from "../host.js";
import type { Interruption } from "../interruption.js";
import type { Outputs } from "../outputs.js";
import type { KeyGroups } from "./key-groups.js";

/** After a signal: how long a blocked output may delay the stop, and how long all of the work. */
const BLOCKED_TIMEOUT_MS = 1000;
const WORK_TIMEOUT_MS = 10_000;

/**
 * Has the key groups handle the rows that were read before the input stopped. False if they have
 * failed before, or if a signal has come and they would take too long.
 */
export function finishGroups(
  groups: KeyGroups,
  { outputs, host }: { readonly outputs: Outputs; readonly host: Host },
  interruption: Interruption,
): Promise<boolean> {
  let deadline = Infinity;
  return groups.settle(async () => {
    const busy = outputs.isBacklogged && outputs.whenReady();
    if (busy) await interruption.waitFor(busy, BLOCKED_TIMEOUT_MS);
    if (!interruption.signal) return true;
    deadline = Math.min(deadline, host.now() + WORK_TIMEOUT_MS);
    return !outputs.isBacklogged && host.now() < deadline;
  });
}
