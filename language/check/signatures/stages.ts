export interface StageSignature {
  readonly name: string;
  readonly example: string;
  /** Its place within a window, from 0. Row stages have none. */
  readonly rank?: number;
  readonly doc: string;
}

/** The place of the function that closes a window. */
export const FUNCTION_RANK = 6;

export const STAGES: readonly StageSignature[] = [
  { name: "filter", example: "filter temp > 40", doc: "Keeps the rows that meet a condition." },
  { name: "map", example: "map { sensor, f: temp * 1.8 + 32 }", doc: "Replaces each row." },
  { name: "flatMap", example: "flatMap items", doc: "Replaces each row with a list's elements." },
  { name: "keyBy", example: "keyBy sensor", rank: 0, doc: "Gives each key windows of its own." },
  {
    name: "window",
    example: "window tumbling(1m)",
    rank: 1,
    doc: "Says which windows a row belongs to.",
  },
  {
    name: "trigger",
    example: "trigger count(100)",
    rank: 2,
    doc: "Says when a window fires, in place of its default.",
  },
  {
    name: "evictor",
    example: "evictor count(100)",
    rank: 3,
    doc: "Drops rows from a window when it fires.",
  },
  {
    name: "allowedLateness",
    example: "allowedLateness 30s",
    rank: 4,
    doc: "Keeps a window open to late rows for this long after its end.",
  },
  {
    name: "lateData",
    example: "lateData tooLate",
    rank: 5,
    doc: "Declares a stream of the rows that came too late.",
  },
  {
    name: "aggregate",
    example: "aggregate { n: count() }",
    rank: FUNCTION_RANK,
    doc: "Builds a result from aggregates, without keeping rows.",
  },
  {
    name: "reduce",
    example: "reduce (a, b) => b.temp > a.temp ? b : a",
    rank: FUNCTION_RANK,
    doc: "Combines a window's rows into one, two at a time.",
  },
  {
    name: "fold",
    example: "fold 0.0, (total, e) => total + e.temp",
    rank: FUNCTION_RANK,
    doc: "Combines a window's rows into a value, from a starting one.",
  },
  {
    name: "process",
    example: "process (rows) { emit { n: rows.length } }",
    rank: FUNCTION_RANK,
    doc: "Runs statements at each firing, and emits any number of results.",
  },
];
