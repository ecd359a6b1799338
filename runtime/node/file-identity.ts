import type { BigIntStats } from "node:fs";

/** The same for every name of a file. Devices have none, since sharing one does no harm. */
export function identityOf(status: BigIntStats): string | undefined {
  const isUnique = (status.isFile() || status.isFIFO()) && status.ino !== 0n;
  return isUnique ? `${status.dev}:${status.ino}` : undefined;
}
