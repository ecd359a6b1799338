// Which key group a key belongs to. A row's cells and a checkpoint's values must give the same.
import type { RunnableJob } from "../../engine/job/index.js";
import { columnOf } from "../../engine/job/row-type.js";
import { hashBytes, hashWords } from "../../engine/keys/hash.js";
import { ByteWriter } from "../../engine/text/byte-writer.js";

const text = new ByteWriter(256);
const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

export function hashValue(value: unknown): number {
  if (typeof value !== "string") return hashNumber(Number(value ?? NaN));
  text.reset();
  text.writeText(value);
  return hashBytes(text.bytes, text.view, 0, text.length);
}

/** Folds the hash of one more part of a key into that of the parts before it, which starts at 0. */
export const addPart: (hash: number, part: number) => number = hashWords;

export function hashParts(parts: readonly unknown[]): number {
  return parts.reduce<number>((hash, part) => addPart(hash, hashValue(part)), 0);
}

/** `addPart` has mixed the bits again, so a group's keys still spread over its own table. */
export function groupOf(hash: number, groups: number): number {
  return ((hash >>> 16) * groups) >>> 16;
}

export function hashNumber(value: number): number {
  if (Number.isNaN(value) || value === 0) return 0;
  float[0] = value;
  return hashWords(words[0], words[1]);
}

/** The columns of a source that decide a row's group. */
export function keyColumnsOf({ sources, partitioning }: RunnableJob, source: number): number[] {
  return (partitioning?.key ?? []).map(({ fields }) =>
    columnOf(sources[source].readers.fields, fields[source]),
  );
}
