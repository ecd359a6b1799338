// Jobs of each window kind, and seeded rows for them.
const SOURCE = "{ key: string, at: timestamp, n: int } eventTime(at, outOfOrder: 2s)";
const windowed = (window: string) => `source rows ${SOURCE}
output results = rows -> keyBy key -> window ${window}
  -> aggregate { key, size: count(), total: sum(n), latest: last(n) }
`;

export const JOBS = {
  sliding: windowed("sliding(20s, 5s)"),
  session: windowed("session(1s)"),
  count: windowed("count(7, 3)"),
  join: `source rows ${SOURCE}
source others ${SOURCE}
output results = join(rows, others, kind: left)
  -> keyBy key: rows.key == others.key
  -> window tumbling(1s)
  -> map { key: rows.key, n: rows.n, other: others?.n }
`,
};

export function seeded(seed: number) {
  return () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
  };
}

/** Mostly in order. About one in 200 is late, and one in 500 is bad. */
export function makeRows(count: number, seed: number) {
  const random = seeded(seed);
  return Array.from({ length: count }, (_, index) => {
    const delay = Math.floor(random() * (random() < 0.005 ? 60_000 : 1500));
    const key = `${index > count / 3 ? "é" : "e"}${Math.floor(random() * 100)}`;
    const at = new Date(1.7e12 + 10 * index - delay).toISOString();
    return { key, at, n: random() < 0.002 ? "bad" : Math.floor(random() * 1000) };
  });
}

export const asJsonLines = (rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join("");
export const asCsv = (rows, delimiter = ",") =>
  [["n", "key", "at"], ...rows.map(({ key, at, n }) => [n, key, at])]
    .map((cells) => `${cells.join(delimiter)}\n`)
    .join("");
