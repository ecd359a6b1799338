import { fs } from "../../connectors/builtins.js";

/** V8 reserves 10 GiB for a thread's WebAssembly memory, and one for its heap and code. Beside each
 * thread that decodes may stand one for key groups, which has no WebAssembly. */
const BYTES_PER_THREAD = 12 * 2 ** 30;
/** What a thread may write to: its heap, its stack, and its share of the chunks. */
const DATA_BYTES_PER_THREAD = 2 ** 30;

/**
 * How many threads fit within `ulimit -v` and `ulimit -d`. A thread that does not fit aborts the
 * whole process, so this must be known beforehand. Only Linux tells the limits.
 */
export function threadsThatFit(): number {
  let limits: string;
  try {
    limits = fs.readFileSync("/proc/self/limits", "utf8");
  } catch {
    return Infinity;
  }
  const limitOf = (name: string): number =>
    Number(new RegExp(`^Max ${name} +(\\d+)`, "m").exec(limits)?.[1] ?? Infinity);
  const count = Math.min(
    limitOf("address space") / BYTES_PER_THREAD,
    limitOf("data size") / DATA_BYTES_PER_THREAD,
  );
  return Math.max(1, Math.floor(count));
}
