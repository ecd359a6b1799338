import { mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const inProject = (path: string): string =>
  fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** A folder that lasts from one run of the benchmark to the next. */
export function cacheFolder(name: string): string {
  const folder = join(tmpdir(), "wdsl-bench", name);
  mkdirSync(folder, { recursive: true });
  return folder;
}
