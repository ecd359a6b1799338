import { readFileSync, writeFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { seededRandom } from "../random.js";

type Row = Record<string, unknown>;

const START = Date.UTC(2024, 3, 1);
const KEY_COPIES = 20;
/** Slow enough for hours and days to close, and fast enough for ten seconds to hold rows. */
const STEPS = [
  { forSamplesUpTo: 600_000, step: 20 },
  { forSamplesUpTo: 86_400_000, step: 2000 },
  { forSamplesUpTo: Infinity, step: 60_000 },
];
const TIME_FIELDS = ["at", "date"];
const DAY_FIRST = /^(\d\d)\.(\d\d)\.(\d{4})/;

/** Writes many rows like the sample's: time runs on, keys multiply and numbers vary. */
export function writeLongInput(
  sample: string,
  keyFields: string[],
  rows: number,
  path: string,
): void {
  const samples = readRows(sample);
  const fields = Object.keys(samples[0]);
  const timeField = fields.find((name) => TIME_FIELDS.includes(name));
  const times = samples.map((row) => (timeField ? timeOf(row[timeField]) : 0));
  const span = Math.max(...times) - Math.min(...times);
  const { step } = STEPS.find(({ forSamplesUpTo }) => span <= forSamplesUpTo) ?? STEPS[0];
  const random = seededRandom(1);

  function vary(name: string, value: unknown, index: number): unknown {
    if (name === timeField) return timeLike(value, START + index * step);
    if (typeof value === "number") return value + random(KEY_COPIES);
    return keyFields.includes(name) ? `${value}-${random(KEY_COPIES)}` : value;
  }

  const isCsv = path.endsWith(".csv");
  const lines = isCsv ? [fields.join(",")] : [];
  for (let index = 0; index < rows; index++) {
    const row = { ...samples[random(samples.length)] };
    for (const name in row) row[name] = vary(name, row[name], index);
    lines.push(isCsv ? Object.values(row).join(",") : JSON.stringify(row));
  }
  const isArray = path.endsWith(".json");
  writeFileSync(path, isArray ? `[\n${lines.join(",\n")}\n]\n` : `${lines.join("\n")}\n`);
}

function readRows(path: string): Row[] {
  const text = readFileSync(path, "utf8").trim();
  if (path.endsWith(".csv")) return parse(text, { columns: true, cast: true });
  return text.startsWith("[") ? JSON.parse(text) : text.split("\n").map((line) => JSON.parse(line));
}

function timeOf(value: unknown): number {
  return typeof value === "number"
    ? value
    : Date.parse(String(value).replace(DAY_FIRST, "$3-$2-$1"));
}

function timeLike(sample: unknown, time: number): unknown {
  if (typeof sample === "number") return time;
  const iso = new Date(time).toISOString();
  if (!DAY_FIRST.test(String(sample))) return iso;
  return iso.replace(/^(\d+)-(\d+)-(\d+)T(\d+:\d+).*/, "$3.$2.$1 $4");
}
