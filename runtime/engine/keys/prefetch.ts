// Software prefetching. JavaScript has no instruction for it, but the CPU overlaps the cache misses
// of a short loop without branches, so these loops read state just before the rows need it. Each
// column has a power of two of records, so that an index out of range can be masked, not tested.

/** Up to this many records, prefetching costs more than the cache misses. */
export const FEW_RECORDS = 8;

/** What the loops read must go somewhere, or the compiler would drop them. */
export const sink = new Float64Array(1);
let scratch = new Int32Array(0);

/** Gathers `column[from[i] * stride + offset]`. The result is valid until the next call. */
export function follow(
  column: Int32Array,
  stride: number,
  offset: number,
  from: Int32Array,
  count: number,
): Int32Array {
  if (scratch.length < count) scratch = new Int32Array(2 * count);
  const into = scratch;
  const mask = column.length - 1;
  const step = stride | 0;
  const first = offset | 0;
  const end = mask < 0 ? 0 : count | 0;
  for (let at = 0; at < end; at++) into[at] = column[(Math.imul(from[at], step) + first) & mask];
  return into;
}

/** Reads both ends of each record of `stride` numbers, which may lie in two cache lines. */
export function touch(column: Float64Array, stride: number, from: Int32Array, count: number): void {
  const step = stride | 0;
  const mask = (column.length / step - 1) | 0;
  const end = mask < 0 ? 0 : count | 0;
  let sum = 0;
  for (let at = 0; at < end; at++) {
    const first = Math.imul(from[at] & mask, step);
    sum += column[first] + column[(first + step - 1) | 0];
  }
  sink[0] = sum;
}

/** Reads a word of each cache line. In order, that takes a third of the time that it does at random. */
export function sweep(words: Int32Array, start: number, end: number): void {
  const stop = Math.min(end, words.length) | 0;
  let sum = 0;
  for (let at = start | 0; at < stop; at += 16) sum |= words[at];
  sink[0] = sum;
}
