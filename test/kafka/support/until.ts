import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE = 120_000;

/** Asks until the answer is true. */
export async function until(what: string, isSo: () => boolean | Promise<boolean>) {
  const start = performance.now();
  while (!(await isSo())) {
    if (performance.now() - start > PATIENCE) throw new Error(`waited in vain for ${what}`);
    await sleep(50);
  }
}
