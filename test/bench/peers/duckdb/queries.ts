import { slidingWindowOf, type Setting } from "../../setting.js";

type Scan = (source: string, ...used: string[]) => string;

const FIGURES = "count(*) AS n, sum(value) AS total, max(value) AS highest";
const MERGED = "sum(n)::BIGINT AS n, sum(total) AS total, max(highest) AS highest";
const FRAMED =
  "(sum(n) OVER w)::BIGINT AS n, sum(total) OVER w AS total, max(highest) OVER w AS highest";

const results = (query: string): string =>
  `SELECT sensor, iso(start) AS start, n, total, highest FROM (${query})`;
const tumbling = (rows: string, size: number): string =>
  `SELECT sensor, t - t % ${size} AS start, ${FIGURES} FROM ${rows} GROUP BY ALL`;

/** Every way that we know to write the workload, the likeliest to win first. */
export function queriesOf(setting: Setting, scan: Scan): Record<string, string> {
  const readings = () => scan("readings", "sensor", "value");
  const numbered = () => `(SELECT *, row_number() OVER () AS arrival FROM ${readings()})`;
  switch (setting.workload) {
    case "tumbling":
    case "meters":
      return { only: results(tumbling(readings(), 60_000)) };
    case "irregular": {
      const rows = `(SELECT device.sensor AS sensor, value, t
        FROM ${scan("readings", "device", "value")} WHERE value IS NOT NULL)`;
      return { only: results(tumbling(rows, 60_000)) };
    }
    case "sliding":
      return sliding(readings(), slidingWindowOf(setting));
    case "sessions":
      return sessions(readings(), "sensor", 12_000, true, (query) => results(query));
    case "q11":
      return sessions(
        scan("bids", "bidder"),
        "bidder",
        10_000,
        false,
        (query) =>
          `SELECT bidder, n AS bids, iso(start) AS start, iso(latest + 10000) AS "end" FROM (${query})`,
      );
    case "sliding-count":
      return {
        slices: `SELECT sensor, iso(max(latest) OVER w) AS latest, ${FRAMED}
          FROM (SELECT sensor, (place - 1) // 10 AS slice, max(t) AS latest, ${FIGURES}
            FROM (SELECT *, row_number() OVER (PARTITION BY sensor ORDER BY arrival) AS place FROM ${numbered()})
            GROUP BY ALL HAVING count(*) = 10)
          WINDOW w AS (PARTITION BY sensor ORDER BY slice ROWS 9 PRECEDING)`,
        frames: `SELECT sensor, iso(latest) AS latest, n, total, highest FROM (
          SELECT sensor, max(t) OVER w AS latest, count(*) OVER w AS n, sum(value) OVER w AS total,
            max(value) OVER w AS highest, row_number() OVER w AS place FROM ${numbered()}
          WINDOW w AS (PARTITION BY sensor ORDER BY arrival ROWS 99 PRECEDING)) WHERE place % 10 = 0`,
      };
    case "evictor":
      return {
        lists:
          results(`SELECT sensor, start, len(kept) AS n, list_sum(kept) AS total, list_max(kept) AS highest
          FROM (SELECT sensor, t - t % 60000 AS start, max_by(value, arrival, 5) AS kept
            FROM ${numbered()} GROUP BY ALL)`),
        ranks: results(
          tumbling(
            `(FROM ${numbered()}
          QUALIFY row_number() OVER (PARTITION BY sensor, t // 60000 ORDER BY arrival DESC) <= 5)`,
            60_000,
          ),
        ),
      };
    case "q5": {
      const counts = `SELECT auction, slice - back AS start, sum(n)::BIGINT AS bids
        FROM (SELECT auction, t - t % 2000 AS slice, count(*) AS n FROM ${scan("bids", "auction")} GROUP BY ALL),
          range(0, 10000, 2000) steps(back) GROUP BY ALL`;
      return {
        only: `WITH counts AS MATERIALIZED (${counts}) SELECT auction, iso(start) AS start, bids
          FROM counts JOIN (SELECT start, max(bids) AS bids FROM counts GROUP BY ALL) USING (start, bids)`,
      };
    }
    case "q7":
      return {
        only: `WITH bids AS MATERIALIZED (SELECT *, t // 10000 AS slot FROM ${scan("bids", "auction", "bidder", "price")})
          SELECT auction, bidder, price, iso(t) AS "at"
          FROM bids JOIN (SELECT slot, max(price) AS price FROM bids GROUP BY ALL) USING (slot, price)`,
      };
    case "q8":
      // A person registers once, so there is nothing to group.
      return {
        only: `SELECT id, name, iso(start) AS start
          FROM (SELECT id, name, t - t % 10000 AS start FROM ${scan("people", "id", "name")})
          SEMI JOIN (SELECT seller AS id, t - t % 10000 AS start FROM ${scan("auctions", "seller")}) USING (id, start)`,
      };
    default:
      throw new Error(`DuckDB has no query for ${setting.workload}`);
  }
}

function sliding(
  rows: string,
  { size, slide }: { size: number; slide: number },
): Record<string, string> {
  const slices = `(${tumbling(rows, slide)})`;
  return {
    // A window may start in a slice without rows, so each slice brings the empty ones before it.
    frames: results(`SELECT sensor, start, ${FRAMED} FROM (
        SELECT sensor, place AS start, if(place = own, n, 0) AS n,
          if(place = own, total, NULL) AS total, if(place = own, highest, NULL) AS highest
        FROM (SELECT sensor, start AS own, n, total, highest, unnest(range(start,
          greatest(start - ${size}, lag(start) OVER (PARTITION BY sensor ORDER BY start)), -${slide})) AS place
          FROM ${slices}))
      WINDOW w AS (PARTITION BY sensor ORDER BY start RANGE BETWEEN CURRENT ROW AND ${size - slide} FOLLOWING)`),
    expansion: results(`SELECT sensor, slices.start - back AS start, ${MERGED}
      FROM ${slices} slices, range(0, ${size}, ${slide}) steps(back) GROUP BY ALL`),
  };
}

function sessions(
  rows: string,
  key: string,
  gap: number,
  hasValue: boolean,
  finish: (query: string) => string,
): Record<string, string> {
  const order = `PARTITION BY ${key} ORDER BY earliest`;
  const islands = (pieces: string): string =>
    finish(`SELECT ${key}, session AS start, max(latest) AS latest, ${hasValue ? MERGED : "sum(n)::BIGINT AS n"}
      FROM (SELECT *, max(opening) OVER (${order} RANGE UNBOUNDED PRECEDING) AS session
        FROM (SELECT *, if(earliest - lag(latest) OVER (${order}) <= ${gap}, NULL, earliest) AS opening FROM (${pieces})))
      GROUP BY ALL`);
  return {
    // Rows within one gap-long slice are always in one session, so fewer rows need sorting.
    slices:
      islands(`SELECT ${key}, min(t) AS earliest, max(t) AS latest, ${hasValue ? FIGURES : "count(*) AS n"}
      FROM ${rows} GROUP BY ${key}, t // ${gap}`),
    rows: islands(`SELECT ${key}, t AS earliest, t AS latest, 1 AS n
      ${hasValue ? ", value AS total, value AS highest" : ""} FROM ${rows}`),
  };
}
