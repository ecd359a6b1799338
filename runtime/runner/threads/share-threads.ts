import type { Host } from "../host.js";
import { MEBIBYTE } from "../../connectors/file/input-buffer.js";
import type { Threads } from "./threaded-batches.js";

/** One thread runs the job itself, and more than three others would wait for it. */
const MAX_DEFAULT_THREADS = 4;
const MIN_DEFAULT_FILE_BYTES = 32 * MEBIBYTE;

export function threadCountOf(asked: number | undefined, host: Host): number {
  const wanted = asked ?? Math.min(MAX_DEFAULT_THREADS, host.processors());
  return Math.min(wanted, host.threadsThatFit?.() ?? Infinity);
}

/** For each source, the threads that decode its files. They all go to the largest source. */
export function shareThreads(
  asked: number | undefined,
  inputs: readonly (readonly { readonly size?: number }[])[],
  host: Host,
  onFewer: (count: number) => void,
): (Threads | undefined)[] {
  const minFileBytes = asked === undefined ? MIN_DEFAULT_FILE_BYTES : MEBIBYTE;
  const sizes = inputs.map((files) =>
    files.reduce((total, { size = 0 }) => total + (size >= minFileBytes ? size : 0), 0),
  );
  const largest = Math.max(...sizes);
  if (largest === 0) return [];
  const count = threadCountOf(asked, host);
  if (asked !== undefined && count < asked) onFewer(count);
  const threads: Threads = { count, minFileBytes, start: (task) => host.startWorker(task) };
  return sizes.map((_, at) => (count > 1 && at === sizes.indexOf(largest) ? threads : undefined));
}
