import { decodeText, encodeText } from "../text/utf8.js";
import { isDate } from "./civil.js";
import type { DateParts } from "./date-parts.js";
import { DECIMAL_SHIFT, readEpoch, scaleEpoch, type TimeUnit } from "./epoch.js";
import { parseEverydayForm } from "./everyday-forms.js";
import { IsoReader } from "./iso-reader.js";
import { compilePattern } from "./pattern.js";
import { timeZone, UTC, type TimeZone } from "./time-zone.js";

export interface TimestampOptions {
  readonly unit?: TimeUnit;
  readonly format?: string;
  readonly zone?: string;
}

/** Gives epoch milliseconds, or NaN for a value that is unreadable. */
export interface TimestampReader {
  /** What lets the SIMD scanner read the usual forms itself. Zero if a unit is not whole millis. */
  readonly millisPerUnit: number;
  readonly readsIso: boolean;
  readonly localIsUtc: boolean;
  fromText(bytes: Uint8Array, start: number, end: number): number;
  fromNumber(value: number): number;
  /** Why a value, or a number's digits, is unreadable: a clause that quotes it, and the fix. */
  problem(text: string): string;
}

export function timestampReader(options: TimestampOptions = {}): TimestampReader {
  const { format, zone = "UTC" } = options;
  return new Reader(
    options,
    timeZone(zone),
    format === undefined ? format : compilePattern(format),
  );
}

/** The same for a field with no format and no zone, whose runner then needs the code for neither. */
export function usualTimestampReader(options: Pick<TimestampOptions, "unit">): TimestampReader {
  return new Reader(options, UTC, undefined);
}

// The years 0000 to 9999.
const EARLIEST = -62_167_219_200_000;
const LATEST = 253_402_300_799_999;

const LONGEST_TEXT = 256;
const LONGEST_QUOTE = 60;
const NUMBER = /^[-+]?\d+(\.\d*)?(e[-+]?\d+)?$/i;

function withinYears(time: number): number {
  return time >= EARLIEST && time <= LATEST ? time : NaN;
}

/** The pattern of a number such as 20240301, which as milliseconds would be some other date. */
function digitsPattern(value: number): string | undefined {
  if (value >= 1.9e13 && value < 2.1e13) return "yyyyMMddHHmmss";
  const hasClock = value >= 1.9e11;
  const date = hasClock ? Math.floor(value / 1e4) : value;
  if (!(date >= 1.9e7 && date < 2.1e7)) return undefined;
  if (!isDate(Math.floor(date / 1e4), Math.floor(date / 100) % 100, date % 100)) return undefined;
  if (!hasClock) return "yyyyMMdd";
  return value % 1e4 < 2400 && value % 100 < 60 ? "yyyyMMddHHmm" : undefined;
}

/** Spreadsheets count days from 1900, with the time as a fraction. These are 1968 to 2064. */
function inSpreadsheetRange(value: number): boolean {
  return value >= 25_000 && value < 60_000;
}

/** What a number with no stated unit seems to be, if not milliseconds. */
function likelyMeaning(value: number): TimeUnit | "digits" | undefined {
  const size = Math.abs(value);
  if (digitsPattern(value) !== undefined) return "digits";
  if (size < 1e11) return size >= 1e8 ? "seconds" : undefined;
  if (size <= LATEST) return undefined;
  return size < 1e17 ? "microseconds" : size < 1e20 ? "nanoseconds" : undefined;
}

class Reader implements TimestampReader {
  readonly millisPerUnit: number;
  readonly readsIso: boolean;
  readonly localIsUtc: boolean;
  private readonly iso: IsoReader;
  private readonly format: string | undefined;
  private readonly unit: TimeUnit | undefined;
  private readonly shift: number;
  /** A format rules out epoch numbers, unless a unit is given too. */
  private readonly readsEpochs: boolean;

  constructor(
    { unit, format, zone: zoneName = "UTC" }: TimestampOptions,
    private readonly zone: TimeZone,
    private readonly pattern: ReturnType<typeof compilePattern> | undefined,
  ) {
    this.iso = new IsoReader(this.zone);
    this.format = format;
    this.unit = unit;
    this.shift = DECIMAL_SHIFT[unit ?? "milliseconds"];
    this.readsEpochs = format === undefined || unit !== undefined;
    this.readsIso = format === undefined;
    this.localIsUtc = zoneName === "UTC";
    this.millisPerUnit = this.readsIso && this.shift >= 0 ? 10 ** this.shift : 0;
  }

  fromText(bytes: Uint8Array, start: number, end: number): number {
    if (this.pattern === undefined) {
      const time = this.iso.read(bytes, start, end);
      if (!Number.isNaN(time)) return withinYears(time);
      const epoch = readEpoch(bytes, start, end, this.shift);
      const mayCountDays = end - start > 5 && inSpreadsheetRange(epoch);
      if (!Number.isNaN(epoch) && !mayCountDays) return this.checkEpoch(epoch);
    } else {
      const parts = this.pattern(bytes, start, end);
      if (parts !== undefined) return withinYears(parts.toTime(this.zone));
    }
    return end - start > LONGEST_TEXT
      ? NaN
      : this.fromUnusual(decodeText(bytes, start, end).trim());
  }

  fromNumber(value: number): number {
    if (this.countsDays(value)) return NaN;
    if (this.readsEpochs) return this.checkEpoch(scaleEpoch(value, this.shift));
    return this.fromUnusual(String(value));
  }

  problem(text: string): string {
    const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
    const value = text.trim();
    if (this.readsEpochs && NUMBER.test(value)) {
      return `${shown.trim()} ${this.numberProblem(Number(value))}`;
    }
    return `${JSON.stringify(shown)} ${this.textProblem(value.slice(0, LONGEST_TEXT))}`;
  }

  private countsDays(value: number): boolean {
    return this.unit === undefined && inSpreadsheetRange(value) && !Number.isInteger(value);
  }

  private checkEpoch(time: number): number {
    return this.unit === undefined && likelyMeaning(time) !== undefined ? NaN : withinYears(time);
  }

  private fromUnusual(text: string): number {
    const parts = this.parse(text);
    if (parts !== undefined) return withinYears(parts.toTime(this.zone));
    if (!this.readsEpochs || !NUMBER.test(text) || this.countsDays(Number(text))) return NaN;
    const exact = readEpoch(encodeText(text), 0, text.length, this.shift);
    return this.checkEpoch(Number.isNaN(exact) ? scaleEpoch(Number(text), this.shift) : exact);
  }

  private parse(text: string): DateParts | undefined {
    if (this.pattern === undefined) return parseEverydayForm(text);
    const bytes = encodeText(text);
    return this.pattern(bytes, 0, bytes.length);
  }

  private numberProblem(value: number): string {
    if (this.unit !== undefined) {
      return `is outside the years 0000 to 9999 when read as epoch ${this.unit}. Check the field's unit`;
    }
    if (this.countsDays(value)) {
      return "looks like a spreadsheet's count of days. Save the column as dates, or write timestamp(unit: milliseconds) if it is not";
    }
    const meaning = likelyMeaning(Math.floor(value));
    if (meaning === undefined) return "is outside the years 0000 to 9999";
    if (meaning === "digits") {
      const fix = `timestamp(format: "${digitsPattern(Math.floor(value))}")`;
      return `looks like the digits of a date. Write ${fix}, or timestamp(unit: milliseconds) if it is not`;
    }
    const fix = `looks like epoch ${meaning}. Write timestamp(unit: ${meaning})`;
    return meaning === "seconds" ? `${fix}, or timestamp(unit: milliseconds) if it is not` : fix;
  }

  private textProblem(text: string): string {
    const parts = this.parse(text);
    if (parts !== undefined) {
      if (!Number.isNaN(parts.toTime(this.zone))) return "is outside the years 0000 to 9999";
      const missing = "names a date or time that does not exist";
      if (this.format === undefined) return missing;
      return `${missing} when read with format: ${JSON.stringify(this.format)}`;
    }
    if (this.format !== undefined) return `does not match format: ${JSON.stringify(this.format)}`;
    if (text === "") return "is empty. If the time can be missing, write timestamp?";
    return formatAdvice(text);
  }
}

function formatAdvice(text: string): string {
  const numeric = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)(.*)$/.exec(text);
  if (numeric !== null) {
    const [, first, mark, second, year, rest] = numeric;
    const tail = `${mark}${"y".repeat(year.length)}${clockPattern(rest)}`;
    const dayFirst = `timestamp(format: "d${mark}M${tail}")`;
    const monthFirst = `timestamp(format: "M${mark}d${tail}")`;
    if (Number(first) > 12) return `needs its order of day and month stated. Write ${dayFirst}`;
    if (Number(second) > 12) return `needs its order of day and month stated. Write ${monthFirst}`;
    return `is ambiguous. Write ${dayFirst} if the day is first, or ${monthFirst} if the month is`;
  }
  const abbreviation = /\d:\d\d.* (?!AM|PM|UTC|GMT)([A-Z]{3,5})\b/.exec(text)?.[1];
  if (abbreviation !== undefined) {
    return (
      `has the zone abbreviation ${abbreviation}, which is not read. Quote it in a pattern, and ` +
      `name the zone: timestamp(format: "… '${abbreviation}'", zone: "Area/City")`
    );
  }
  return (
    "is not a timestamp. Use ISO 8601, as in 2024-03-01T10:00:00Z, or describe the form, as in " +
    'timestamp(format: "dd/MM/yyyy HH:mm")'
  );
}

/** The pattern for what follows a date, or nothing if that is not a plain time of day. */
export function clockPattern(text: string): string {
  const match = /^(,? |T)\d\d?:\d\d(:\d\d)?(\.\d+)?( ?[ap]m)?( ?(?:Z|[-+][\d:]+))?$/i.exec(text);
  if (match === null) return "";
  const [, lead, seconds = "", fraction = "", meridiem = "", offset = ""] = match;
  return [
    lead.replace(/t/i, "'$&'"),
    meridiem === "" ? "H:mm" : "h:mm",
    seconds && ":ss",
    fraction && ".SSS",
    meridiem.replace(/\S+/, "a"),
    offset.replace(/\S+/, "XXX"),
  ].join("");
}
