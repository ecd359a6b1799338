export const FORMATS = ["jsonl", "csv"] as const;
export const KEY_COUNTS = [100, 10_000, 1_000_000] as const;
export const TIMES = ["epoch", "iso"] as const;
export const THREADS = [1, 2] as const;
export const WORKLOADS = [
  "tumbling",
  "sliding",
  "sessions",
  "irregular",
  "sliding-count",
  "evictor",
  "q5",
  "q7",
  "q8",
  "q11",
] as const;
/** One-second slides of a window this many slides long. Only wdsl runs them. */
export const OVERLAPS = ["overlap-1", "overlap-60", "overlap-3600"] as const;

export type WorkloadName = (typeof WORKLOADS)[number] | (typeof OVERLAPS)[number];

/** All that decides what a contender has to do. */
export interface Setting {
  readonly workload: WorkloadName;
  readonly format: (typeof FORMATS)[number];
  readonly keys: number;
  readonly times: (typeof TIMES)[number];
  readonly threads: number;
  readonly rows: number;
}

const USUAL = { format: "jsonl", keys: 10_000, times: "epoch", threads: 1 } as const;

/** One factor at a time, by the title of its column in the report. */
export const VARIATIONS: Readonly<Record<string, Partial<Setting>>> = {
  Usual: {},
  CSV: { format: "csv" },
  "ISO times": { times: "iso" },
  "100 keys": { keys: 100 },
  "1,000,000 keys": { keys: 1_000_000 },
  "2 threads": { threads: 2 },
};

/** Irregular rows have no CSV form. */
export const exists = ({ workload, format }: Setting): boolean =>
  workload !== "irregular" || format === "jsonl";

export function settingOf(
  workload: WorkloadName,
  rows: number,
  changes?: Partial<Setting>,
): Setting {
  const keys = workload.startsWith("overlap") ? 100 : USUAL.keys;
  return { ...USUAL, workload, rows, keys, ...changes };
}

/** Names only what differs from the usual. It is also the case's name in the results. */
export function nameOf(setting: Setting, usualRows: number): string {
  const usual = settingOf(setting.workload, usualRows);
  return [
    setting.workload,
    setting.format !== usual.format && "CSV",
    setting.keys !== usual.keys && `${setting.keys.toLocaleString("en")} keys`,
    setting.times !== usual.times && "ISO times",
    setting.threads !== usual.threads && `${setting.threads} threads`,
    setting.rows !== usual.rows && `${setting.rows.toLocaleString("en")} rows`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** An hour by the minute would give 60 million results for a million keys. */
export function slidingWindowOf({ keys }: Setting): { size: number; slide: number } {
  return keys > 100_000 ? { size: 60_000, slide: 20_000 } : { size: 3_600_000, slide: 60_000 };
}
