// An epoch is a run of the input that has been dealt out to the key groups, in memory that all
// threads share. Its steps are numbered from 0: each row is one, and so is a rise of the watermark
// that no row caused.
import type { Schema } from "../../engine/batch/schema.js";

/**
 * The rows that one group has of one source lie in a chain of pages, in the order of their steps.
 * Pages and rows are made of cells of eight bytes, and are found by the index of their first.
 *
 *     page   | next page, count of rows | row | row | …       … | text | text |
 *     row    | step, count of the rises before it | hash of its key's text | value | value | …
 *
 * The values are cells of a `ColumnBuffer`, for the columns that the job reads. Their texts lie at
 * the end of the page. The next five constants count words of four bytes.
 */
export const NEXT_PAGE = 0;
export const ROW_COUNT = 1;
export const STEP = 0;
export const RISES = 1;
export const TEXT_HASH = 2;
export const HEADER_CELLS = 2;
export const NO_PAGE = -1;
/** It is no power of two, so that the groups' pages do not all start in the same cache sets. */
export const PAGE_CELLS = 2048 + 24;

export interface Epoch {
  /** How many steps came before it. */
  readonly firstStep: number;
  readonly pages: SharedArrayBuffer;
  /** By source, then by group. */
  readonly firstPages: readonly Int32Array[];
  /** By rise of the window's watermark: the step that caused it, and the new watermark. */
  readonly riseSteps: Int32Array;
  readonly watermarks: Float64Array;
}

/** The columns that a row of an epoch has. */
export function keptColumns(schema: Schema): Schema {
  return schema.filter(({ kind, nullable, unread }) => !unread && (kind !== "record" || nullable));
}
