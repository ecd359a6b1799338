// The general reader: dates as people and programs commonly write them, where there is no doubt.
import { HOUR, MONTH_NAMES } from "./civil.js";
import { DateParts } from "./date-parts.js";
import { offsetFrom } from "./scanning.js";

const WEEKDAY = /(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?,? )?/
  .source;
const YEAR = /(?<year>\d{4})/.source;
const MONTH_NAME = /(?<month>[a-z]{3,9})\.?/.source;
const DAY = /(?<day>\d\d?)(?:st|nd|rd|th)?/.source;
const FRACTION = /(?:[.,](?<fraction>\d+))?/.source;
const CLOCK =
  String.raw`(?<hour>\d\d?)(?::(?<minute>\d\d)(?::(?<second>\d\d)${FRACTION})?|(?= ?[ap]\.?m))` +
  String.raw`(?: ?(?<meridiem>[ap])\.?m\.?)?`;
// After an offset, a zone's name adds nothing: `+0100 CET`, `+0100 (CET)`, `+01:00[Europe/Paris]`.
const OFFSET =
  String.raw`(?: ?(?<utc>z|utc?|gmt))?(?: ?(?<sign>[-+])(?<hours>\d\d?)(?::?(?<minutes>\d\d))?` +
  String.raw`(?: (?![ap]m)[a-z]{2,5}| \([^()]*\)|\[[^\]]*\])?)?`;
const TIME = `(?:(?:[t_: ]|, | at )${CLOCK}${OFFSET})?`;

/** The zones that RFC 2822 names, in hours. Elsewhere these letters are ambiguous. */
const MAIL_ZONES: Readonly<Record<string, number>> = {
  edt: -4,
  est: -5,
  cdt: -5,
  cst: -6,
  mdt: -6,
  mst: -7,
  pdt: -7,
  pst: -8,
};

const FORMS = [
  String.raw`${YEAR}(?<mark>[-/.])(?<month>\d\d?|[a-z]{3,9})\k<mark>${DAY}${TIME}`,
  `${WEEKDAY}${DAY}[-/ ]${MONTH_NAME}(?:[-/ ]|, )${YEAR}${TIME}`,
  `${WEEKDAY}${MONTH_NAME} ${DAY},? ${YEAR}${TIME}`,
  `${WEEKDAY}${MONTH_NAME} ${DAY} ${CLOCK}${OFFSET} ${YEAR}`,
  `${WEEKDAY}${DAY} ${MONTH_NAME} ${YEAR} ${CLOCK} (?<mailZone>[ecmp][sd]t)`,
  String.raw`${YEAR}(?<month>\d\d)(?<day>\d\d)t(?<hour>\d\d)(?<minute>\d\d)` +
    String.raw`(?:(?<second>\d\d)${FRACTION})?${OFFSET}`,
  String.raw`${YEAR}-(?<month>\d\d)`,
].map((form) => new RegExp(`^${form}$`));

type Groups = Partial<Record<string, string>>;

export function parseEverydayForm(text: string): DateParts | undefined {
  const tidy = text
    .toLowerCase()
    .replace(/\s{2,}|[^\S ]/g, " ")
    .replace(/^\[(.*)\]$/, "$1");
  for (const form of FORMS) {
    const groups = form.exec(tidy)?.groups;
    if (groups !== undefined) return partsOf(groups);
  }
  return undefined;
}

function partsOf(groups: Groups): DateParts | undefined {
  const parts = new DateParts();
  const month = groups.month ?? "";
  parts.year = Number(groups.year);
  parts.month =
    month.length > 2 ? MONTH_NAMES.findIndex((name) => name.startsWith(month)) + 1 : Number(month);
  parts.day = Number(groups.day ?? 1);
  parts.hour = Number(groups.hour ?? 0);
  parts.minute = Number(groups.minute ?? 0);
  parts.second = Number(groups.second ?? 0);
  parts.millisecond = Number((groups.fraction ?? "").slice(0, 3).padEnd(3, "0"));
  if (groups.meridiem !== undefined) parts.meridiem = groups.meridiem === "p" ? 1 : 0;
  if (groups.mailZone !== undefined) parts.offset = MAIL_ZONES[groups.mailZone] * HOUR;
  if (groups.utc !== undefined) parts.offset = 0;
  if (groups.sign !== undefined) {
    parts.offset = offsetFrom(
      groups.sign === "-",
      Number(groups.hours),
      Number(groups.minutes ?? 0),
    );
    if (Number.isNaN(parts.offset)) return undefined;
  }
  return parts;
}
