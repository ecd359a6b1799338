// The library at compile time. No operand is null here, but for the value that `includes` seeks.
import type { LibraryFunction, ListMethod, Value } from "../../typed/index.js";
import { withoutNull, type Type } from "../../types.js";
import type { RecordValue } from "./values.js";

type List = readonly Value[];

/** Undefined where the answer is left to run time. */
type Implementation = (...operands: never[]) => Value | undefined;

const LONGEST_RANGE = 100_000;

export function equalValues(a: Value, b: Value): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b;
  const entries = Object.entries(a);
  return (
    entries.length === Object.keys(b).length &&
    entries.every(([name, value]) => equalValues(value, (b as RecordValue)[name]))
  );
}

/** Java's order of scalars, with nulls last. */
export function compareValues(a: Value, b: Value): number {
  if (Object.is(a, b)) return 0;
  if (a === null || b === null) return a === null ? 1 : -1;
  if (Number.isNaN(a) || Number.isNaN(b)) return Number.isNaN(a) ? 1 : -1;
  return a < b || (a === b && Object.is(a, -0)) ? -1 : 1;
}

const sorted = (values: List): Value[] => values.filter((v) => v !== null).sort(compareValues);
const round = (x: number): number => Math.sign(x) * Math.round(Math.abs(x));

function roundTo(x: number, digits: number): number {
  const scale = Number(`1e${Math.abs(digits)}`);
  const scaled = digits < 0 ? x / scale : x * scale;
  if (!(Math.abs(scaled) < 2 ** 52)) return x;
  if (round(scaled) === 0) return 0;
  return digits < 0 ? round(scaled) * scale : round(scaled) / scale;
}

/** JSON alone would spell NaN and both infinities as null. */
function identityOf(value: Value): string {
  return JSON.stringify(value, (_, part: unknown) => (typeof part === "number" ? `${part}` : part));
}

function calendarPart(read: (local: Date) => number): Implementation {
  return (time: number, timeZone: string = "UTC") => {
    if (Number.isNaN(new Date(time).getTime())) return undefined;
    const name = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(name.format(time)) ?? [];
    const offset = (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * 1000;
    return read(new Date(sign === "-" ? time - offset : time + offset));
  };
}

const implementations: Record<Exclude<LibraryFunction, "string"> | ListMethod, Implementation> = {
  abs: Math.abs,
  sign: Math.sign,
  round,
  roundTo,
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
  sqrt: Math.sqrt,
  exp: Math.exp,
  ln: Math.log,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  pow: Math.pow,
  atan2: Math.atan2,
  isFinite: Number.isFinite,
  least: (...values: Value[]) => sorted(values)[0],
  greatest: (...values: Value[]) => sorted(values).at(-1),
  precedes: (a: Value, b: Value) => compareValues(a, b) < 0,
  parseInt: (text: string) => (/^-?\d{1,15}$/.test(text) ? Number(text) : undefined),
  parseFloat: (text: string) => (/^-?\d+(\.\d+)?$/.test(text) ? Number(text) : undefined),
  stringLength: (text: string) => text.length,
  lower: (text: string) => text.toLowerCase(),
  upper: (text: string) => text.toUpperCase(),
  trim: (text: string) => text.trim(),
  contains: (text: string, part: string) => text.includes(part),
  startsWith: (text: string, part: string) => text.startsWith(part),
  endsWith: (text: string, part: string) => text.endsWith(part),
  indexOf: (text: string, part: string) => text.indexOf(part),
  substring: (text: string, start: number, end?: number) => text.slice(start, end),
  replace: (text: string, part: string, by: string) =>
    text.length * by.length > 1e7 ? undefined : text.replaceAll(part, () => by),
  split: (text: string, separator: string) => text.split(separator),
  millis: (time: number) => time,
  seconds: (time: number) => time / 1000,
  timestamp: (millis: number) => millis,
  duration: (millis: number) => millis,
  floorTime: (time: number, step: number) =>
    step > 0 ? Math.floor(time / step) * step : undefined,
  ceilTime: (time: number, step: number) => (step > 0 ? Math.ceil(time / step) * step : undefined),
  year: calendarPart((local) => local.getUTCFullYear()),
  month: calendarPart((local) => local.getUTCMonth() + 1),
  day: calendarPart((local) => local.getUTCDate()),
  hour: calendarPart((local) => local.getUTCHours()),
  minute: calendarPart((local) => local.getUTCMinutes()),
  second: calendarPart((local) => local.getUTCSeconds()),
  weekday: calendarPart((local) => local.getUTCDay() || 7),
  range: (from: number, below: number) =>
    below - from > LONGEST_RANGE
      ? undefined
      : Array.from({ length: below - from }, (_, index) => from + index),
  listLength: (list: List) => list.length,
  slice: (list: List, start: number, end?: number) => list.slice(start, end),
  concat: (list: List, more: List) => [...list, ...more],
  reverse: (list: List) => [...list].reverse(),
  includes: (list: List, sought: Value) => list.some((item) => equalValues(item, sought)),
  distinct: (list: List) => [...new Map(list.map((v) => [identityOf(v), v])).values()],
  join: (list: List, separator: string) =>
    list.length * separator.length > 1e7 ? undefined : list.join(separator),
  listSum: (list: readonly (number | null)[]) => list.reduce<number>((a, b) => a + (b ?? 0), 0),
  listMin: (list: List) => sorted(list)[0] ?? null,
  listMax: (list: List) => sorted(list).at(-1) ?? null,
};

export function evaluateLibrary(
  name: LibraryFunction | ListMethod,
  operands: List,
  firstType: Type,
): Value | undefined {
  if (name !== "string") return implementations[name](...(operands as never[]));
  const [value] = operands;
  const isTime = withoutNull(firstType).kind === "timestamp";
  if (typeof value === "number" && !Number.isFinite(value)) return undefined;
  return isTime ? (new Date(value as number).toJSON() ?? undefined) : String(value);
}
