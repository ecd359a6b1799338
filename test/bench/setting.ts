export const FORMATS = ["jsonl", "csv"] as const;
export const KEY_COUNTS = [100, 10_000, 1_000_000] as const;
export const MILLION = 1_000_000;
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

/** The general plan, a window that holds every row, and `countDistinct`. Only wdsl runs them. */
export const UNRIVALLED = ["general", "buffered", "distinct"] as const;
/** Those whose second thread is measured against two whole runs side by side. */
export const CEILINGS = [
  "tumbling",
  "sliding",
  "sessions",
  "sliding-count",
  "evictor",
  "q8",
  "q11",
  "general",
] as const;

/** `meters` is `tumbling` on data of another shape. */
export type WorkloadName =
  "meters" | (typeof WORKLOADS | typeof OVERLAPS | typeof UNRIVALLED)[number];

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

/** Every workload is measured with each of these. */
export const GRID: readonly Pick<Setting, "keys" | "threads">[] = [USUAL.keys, MILLION].flatMap(
  (keys) => THREADS.map((threads) => ({ keys, threads })),
);

/** One further factor at a time. */
export const VARIATIONS: readonly Partial<Setting>[] = [
  { format: "csv" },
  { times: "iso" },
  { keys: 100 },
];

/** The inputs of `meters`, whose lengths follow the usual number of rows. */
export function meterSettings(usualRows: number, threads: number): Setting[] {
  const of = (format: Setting["format"], keys: number, length: number): Setting =>
    settingOf("meters", Math.round(usualRows * length), { format, keys, threads });
  return [of("jsonl", 3000, 0.8), of("csv", 3000, 3.2), of("csv", MILLION, 0.8)];
}

/** Irregular rows have no CSV form. */
export const exists = ({ workload, format }: Setting): boolean =>
  workload !== "irregular" || format === "jsonl";

export function settingOf(
  workload: WorkloadName,
  rows: number,
  changes?: Partial<Setting>,
): Setting {
  const keys = workload.startsWith("overlap") ? 100 : workload === "general" ? MILLION : USUAL.keys;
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
