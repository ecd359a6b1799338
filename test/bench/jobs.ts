import { slidingWindowOf, type Setting } from "./setting.js";

const TIME = "eventTime(at, outOfOrder: 2s)";
const READINGS = `source readings { sensor: string, at: timestamp, site: string, value: float, status: string } ${TIME}`;
const METERS = `source readings { at: timestamp, phase: int, value: float, city: string, sensor: string, volts: int } ${TIME}`;
const BIDS = `source bids { auction: int, bidder: int, price: int, channel: string, at: timestamp } ${TIME}`;
const FIGURES = "n: count(), total: sum(value), highest: max(value)";
const HIGHEST = (by: string) =>
  `aggregate { best: top(1, row, ${by}, ties: true) } -> flatMap best`;

export const perSensor = (window: string, times = "start: window.start") => `${READINGS}
output results = readings -> keyBy sensor -> window ${window}
  -> aggregate { sensor, ${times}, ${FIGURES} }
`;

/** The workload in wdsl. Each peer has the same job under `peers/`. */
export function jobOf(setting: Setting): string {
  const { size, slide } = slidingWindowOf(setting);
  switch (setting.workload) {
    case "tumbling":
      return perSensor("tumbling(1m)");
    case "meters":
      return perSensor("tumbling(1m)").replace(READINGS, METERS);
    case "general":
      return `${READINGS}
output results = readings -> keyBy sensor -> window global()
  -> trigger any(count(100), endOfInput()) -> aggregate { sensor, ${FIGURES} }
`;
    case "buffered":
      return `source readings { sensor: string, at: timestamp, value: float } ${TIME}
output results = readings -> window tumbling(1d) -> process (rows) {
  for r in rows {
    if r.value > 999.5 { emit { sensor: r.sensor, at: r.at, highest: r.value } }
  }
}
`;
    case "distinct":
      return `source visits { visitor: string, at: timestamp } ${TIME}
output results = visits -> window tumbling(1d) -> aggregate { visitors: countDistinct(visitor) }
`;
    case "sliding":
      return perSensor(`sliding(${size}ms, ${slide}ms)`);
    case "sessions":
      return perSensor("session(12s)");
    case "sliding-count":
      return perSensor("count(100, 10)", "latest: max(at)");
    case "evictor":
      return perSensor("tumbling(1m) -> evictor count(5)");
    case "irregular":
      return `source readings { device: { sensor: string }, at: timestamp, value: float? } ${TIME}
output results = readings -> filter value != null -> keyBy sensor: device.sensor
  -> window tumbling(1m) -> aggregate { sensor, start: window.start, ${FIGURES} }
`;
    case "q5":
      return `${BIDS}
output results = bids -> keyBy auction -> window sliding(10s, 2s)
  -> aggregate { auction, start: window.start, bids: count() }
  -> window tumbling(2s) -> ${HIGHEST("bids")}
`;
    case "q7":
      return `${BIDS}
output results = bids -> map { auction, bidder, price, at }
  -> window tumbling(10s) -> ${HIGHEST("price")}
`;
    case "q8":
      return `source people { id: int, name: string, at: timestamp } ${TIME}
source auctions { seller: int, at: timestamp } ${TIME}
output results = join(people, auctions) -> keyBy id: people.id == auctions.seller
  -> window tumbling(10s) -> aggregate { id, name: first(people.name), start: window.start }
`;
    case "q11":
      return `${BIDS}
output results = bids -> keyBy bidder -> window session(10s)
  -> aggregate { bidder, bids: count(), start: window.start, end: window.end }
`;
    default:
      // The second window uses every result, so that none is written and none can be skipped.
      return `${perSensor(`sliding(${setting.workload.split("-")[1]}s, 1s)`)}  -> window tumbling(1d)
  -> aggregate { start: window.start, n: sum(n), total: sum(total), highest: max(highest) }
`;
  }
}
