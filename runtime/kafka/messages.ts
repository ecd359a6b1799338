import type { RecordsBatch } from "./client.js";

const TRANSACTIONAL = 0x10;
const CONTROL = 0x20;
const ABORT_MARKER = 0;

/** The values that one fetch brought from one partition, end to end. */
export interface Messages {
  readonly bytes: Buffer;
  /** Where each value ends in `bytes`. */
  readonly ends: readonly number[];
  readonly offsets: readonly number[];
  /** The offset to fetch next. */
  readonly next: number;
}

export interface AbortedTransaction {
  readonly producerId: bigint;
  readonly firstOffset: bigint;
}

/** Leaves out tombstones, markers, aborted records, and those of a batch that come before `from`. */
export function committedMessages(
  batches: readonly RecordsBatch[],
  aborted: readonly AbortedTransaction[],
  from: number,
): Messages {
  const ahead = aborted.toSorted((a, b) => Number(a.firstOffset - b.firstOffset));
  const aborting = new Set<bigint>();
  const values: Buffer[] = [];
  const ends: number[] = [];
  const offsets: number[] = [];
  let [length, next, begun] = [0, from, 0];
  for (const { firstOffset, lastOffsetDelta, attributes, producerId, records } of batches) {
    const first = Number(firstOffset);
    // Compaction keeps a batch's last offset even when it removes that record.
    next = Math.max(next, first + lastOffsetDelta + 1);
    while (begun < ahead.length && ahead[begun].firstOffset <= first + lastOffsetDelta) {
      aborting.add(ahead[begun++].producerId);
    }
    if (attributes & CONTROL) {
      if (records.at(0)?.key?.readInt16BE(2) === ABORT_MARKER) aborting.delete(producerId);
    } else if (!(attributes & TRANSACTIONAL && aborting.has(producerId))) {
      for (const { offsetDelta, value } of records) {
        if (value === null || first + offsetDelta < from) continue;
        values.push(value);
        ends.push((length += value.length));
        offsets.push(first + offsetDelta);
      }
    }
  }
  return { bytes: Buffer.concat(values, length), ends, offsets, next };
}
