import { DAY, epochDay, HOUR, isDate, MINUTE, SECOND } from "./civil.js";
import type { TimeZone } from "./time-zone.js";

export const NO_MERIDIEM = -1;

/** A date and time as written, not yet known to exist. */
export class DateParts {
  year = 0;
  month = 1;
  day = 1;
  hour = 0;
  minute = 0;
  second = 0;
  millisecond = 0;
  /** 0 for AM and 1 for PM. */
  meridiem = NO_MERIDIEM;
  /** In milliseconds; NaN when the text has none. */
  offset = NaN;

  /** NaN if there is no such date or time. */
  toTime(zone: TimeZone): number {
    const { year, month, day, minute, second, meridiem, offset } = this;
    let { hour } = this;
    if (meridiem !== NO_MERIDIEM) {
      if (hour > 12 || (hour === 0 && meridiem === 1)) return NaN;
      hour = (hour % 12) + 12 * meridiem;
    }
    const clock = hour * HOUR + minute * MINUTE + second * SECOND + this.millisecond;
    // ISO 8601 allows 24:00 for the end of a day.
    if (!isDate(year, month, day) || minute > 59 || second > 59 || clock > DAY) return NaN;
    const local = epochDay(year, month, day) * DAY + clock;
    return Number.isNaN(offset) ? zone.toUtc(local) : local - offset;
  }
}
