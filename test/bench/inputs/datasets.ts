import type { Setting } from "../setting.js";
import type { RowWriter } from "./row-writer.js";

/** Writes row number `index`, whose time is `at`, to one of the sources. */
type WriteRow = (files: RowWriter[], index: number, at: number) => void;

export interface Dataset {
  readonly name: string;
  /** The fields of each source. */
  readonly sources: Readonly<Record<string, readonly string[]>>;
  rowsPerSecond(keys: number): number;
  writer(keys: number, random: (bound: number) => number): WriteRow;
}

const SITES = ["amsterdam-north", "lisbon-harbour", "oslo", "turin-assembly-2"];
const STATES = ["ok", "ok", "ok", "calibrating", "low-battery"];
const CHANNELS = ["web", "mobile-app", "partner-api", "newsletter"];
const NAMES = ["stamps4u", "oldclocks", "vinyl-cellar", "atticfinds", "coins"];
const NOTES = [
  String.raw`door \"B\" left open\nchecked by night shift`,
  String.raw`above 40\u00b0C in Z\u00fcrich hall`,
  String.raw`log at C:\\plant\\logs\\today.txt`,
];
const FASTEST_RATE = 100_000;

/** Each sensor reports every five seconds on average. */
const readings: Dataset = {
  name: "readings",
  sources: { readings: ["sensor", "at", "site", "value", "status"] },
  rowsPerSecond: (keys) => Math.min(keys / 5, FASTEST_RATE),
  writer: (keys, random) => (files, _, at) => {
    const file = files[0];
    file.field.text("sensor-", random(keys)).field.time(at);
    file.field.text(SITES[random(SITES.length)]).field.hundredths(random(100_000));
    file.field.text(STATES[random(STATES.length)]).endRow();
  },
};

/** Every key has rows in every second, so windows of any size fire about equally often. */
const denseReadings: Dataset = { ...readings, name: "dense", rowsPerSecond: (keys) => keys * 20 };

const irregular: Dataset = {
  ...readings,
  name: "irregular",
  sources: { readings: [] },
  writer: (keys, random) => (files, _, at) => {
    const file = files[0].raw("{");
    const isTimeFirst = random(4) > 0;
    if (isTimeFirst) file.raw('"at":').time(at).raw(",");
    const sensor = random(keys);
    file.raw('"device":{"sensor":').text(sensor % 4 ? "sensor-" : "hall\\/sensor-", sensor);
    if (random(2)) file.raw(',"site":').text(SITES[random(SITES.length)]);
    if (!random(5)) file.raw(',"firmware":{"major":2,"beta":false}');
    file.raw("}");
    if (!random(4)) file.raw(',"note":').text(NOTES[random(NOTES.length)]);
    const presence = random(20);
    if (presence > 1) file.raw(',"value":').hundredths(random(100_000));
    if (presence === 1) file.raw(',"value":null');
    if (!random(3)) file.raw(',"tags": ["line-2", ').text(STATES[random(STATES.length)]).raw("]");
    if (!isTimeFirst) file.raw(',"at":').time(at);
    file.endRow();
  },
};

/** As in Nexmark, ids move on, and half the auctions and three in four bidders named are hot. */
const bids: Dataset = {
  name: "bids",
  sources: { bids: ["auction", "bidder", "price", "channel", "at"] },
  rowsPerSecond: (keys) => Math.min(keys, FASTEST_RATE),
  writer: (keys, random) => (files, index, at) => {
    const oldest = 1000 + Math.floor(index / 500);
    const hot = oldest - (oldest % 100) + random(4);
    const file = files[0];
    file.field.integer(random(2) ? hot : oldest + random(keys));
    file.field.integer(random(4) ? hot : oldest + random(keys));
    file.field.integer(Math.round(100 * 10 ** (random(6_000_000) / 1e6)));
    file.field.text(CHANNELS[random(CHANNELS.length)]).field.time(at).endRow();
  },
};

/** One person to three auctions, whose sellers are among the latest `keys` people. */
const market: Dataset = {
  ...bids,
  name: "market",
  sources: { people: ["id", "name", "city", "at"], auctions: ["id", "seller", "reserve", "at"] },
  writer: (keys, random) => (files, index, at) => {
    const newest = index >> 2;
    if (index % 4 === 0) {
      files[0].field.integer(newest).field.text(NAMES[random(NAMES.length)], random(1000));
      files[0].field.text(SITES[random(SITES.length)]).field.time(at).endRow();
    } else {
      files[1].field.integer(index).field.integer(newest - random(Math.min(keys, newest + 1)));
      files[1].field.integer(random(100_000)).field.time(at).endRow();
    }
  },
};

/** A different text for each number, of varying length, with no order and no common start. */
const serialOf = (number: number): string => (Math.imul(number, 0x9e3779b1) >>> 0).toString(36);

/** Unlike the readings in its columns, keys, numbers and rate, to show what holds only for those. */
const meters: Dataset = {
  name: "meters",
  sources: { readings: ["at", "phase", "value", "city", "sensor", "volts"] },
  rowsPerSecond: () => 50_000,
  writer: (keys, random) => (files, _, at) => {
    const file = files[0];
    file.field.time(at).field.integer(1 + random(3));
    file.field.integer(random(10 ** (1 + random(5))));
    if (random(4)) file.raw(".").integer(random(1000), 3);
    file.field.text(SITES[random(SITES.length)]).field.text(serialOf(random(keys)));
    file.field.integer(220 + random(20)).endRow();
  },
};

/** No visitor comes twice. */
const visits: Dataset = {
  name: "visits",
  sources: { visits: ["visitor", "at"] },
  rowsPerSecond: () => FASTEST_RATE,
  writer: () => (files, index, at) => files[0].field.text(serialOf(index)).field.time(at).endRow(),
};

export function datasetOf({ workload }: Setting): Dataset {
  if (workload === "meters") return meters;
  if (workload === "distinct") return visits;
  if (workload === "irregular") return irregular;
  if (workload === "q8") return market;
  if (workload.startsWith("overlap")) return denseReadings;
  return workload.startsWith("q") ? bids : readings;
}
