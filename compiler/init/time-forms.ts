import { clockPattern, timestampReader } from "../../runtime/time/timestamp-reader.js";
import type { TimestampOptions, TimestampReader } from "../../runtime/time/timestamp-reader.js";
import { encodeText } from "../../runtime/text/utf8.js";

const NUMBER = /^\s*[-+]?[\d.]+(e[-+]?\d+)?\s*$/i;

/** Outside these years, a number is more likely an id or an amount than a time. */
const EARLIEST_LIKELY = Date.UTC(1980, 0);
const LATEST_LIKELY = Date.UTC(2100, 0);

const NUMBER_FORMS: readonly TimestampOptions[] = [
  {},
  { unit: "seconds" },
  { unit: "microseconds" },
  { unit: "nanoseconds" },
  { format: "yyyyMMddHHmmss" },
  { format: "yyyyMMddHHmm" },
  { format: "yyyyMMdd" },
];

/** One way to read a column as times, and the order that they then have. */
export class TimeForm {
  readonly reader: TimestampReader;
  earliest = Infinity;
  latest = -Infinity;
  stepsForward = 0;
  stepsBack = 0;
  /** The most that a time lay behind an earlier row's. */
  disorder = 0;
  private previous = NaN;

  constructor(
    readonly options: TimestampOptions,
    readonly isNumber: boolean,
  ) {
    this.reader = timestampReader(options);
  }

  get span(): number {
    return this.latest - this.earliest;
  }

  /** From 0 for shuffled times to 1 for times that run one way. */
  get orderliness(): number {
    const steps = this.stepsForward + this.stepsBack;
    return steps === 0 ? 0 : Math.abs(this.stepsForward - this.stepsBack) / steps;
  }

  /** False if the text is not a time of this form. */
  add(text: string): boolean {
    const bytes = encodeText(text);
    const time = this.reader.fromText(bytes, 0, bytes.length);
    if (Number.isNaN(time)) return false;
    if (NUMBER.test(text) && (time < EARLIEST_LIKELY || time > LATEST_LIKELY)) return false;
    if (time > this.previous) this.stepsForward++;
    if (time < this.previous) this.stepsBack++;
    this.previous = time;
    this.earliest = Math.min(this.earliest, time);
    this.latest = Math.max(this.latest, time);
    this.disorder = Math.max(this.disorder, this.latest - time);
    return true;
  }
}

/** The forms worth trying on a column that starts with this value. */
export function timeFormsLike(text: string): TimeForm[] {
  if (NUMBER.test(text)) return NUMBER_FORMS.map((options) => new TimeForm(options, true));
  const date = /^\d\d?([-/.])\d\d?\1(\d{4}|\d\d)(?!\d)(.*)$/.exec(text.trim());
  if (date === null) return [new TimeForm({}, false)];
  const [, mark, year, rest] = date;
  const tail = `${mark}${"y".repeat(year.length)}${clockPattern(rest)}`;
  // Nobody puts the month first with dots, and a lone 1.2.10 is a version.
  if (mark === "." && year.length === 2 && rest === "") return [];
  const formats = [`d${mark}M${tail}`, ...(mark === "." ? [] : [`M${mark}d${tail}`])];
  return formats.map((format) => new TimeForm({ format }, false));
}
