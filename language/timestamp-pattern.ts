// Checks a `timestamp(format: …)` pattern. The runtime's time/pattern.ts reads by the same letters.

const TOKEN = /'(?:[^']|'')*'|([A-Za-z])\1*|[^]/gu;

const SPELLINGS = {
  year: ["yyyy", "yy"],
  month: ["M", "MM", "MMM", "MMMM"],
  day: ["d", "dd"],
  weekday: ["EEE", "EEEE"],
  hour: ["H", "HH", "h", "hh"],
  minute: ["m", "mm"],
  second: ["s", "ss"],
  fraction: Array.from({ length: 9 }, (_, index) => "S".repeat(index + 1)),
  "AM or PM": ["a"],
  offset: ["Z", "X", "XX", "XXX"],
};

type Part = keyof typeof SPELLINGS;
const PARTS = Object.keys(SPELLINGS) as Part[];

/** Each needs the one before it. */
const LARGEST_FIRST: readonly Part[] = [
  "year",
  "month",
  "day",
  "hour",
  "minute",
  "second",
  "fraction",
];

const MIX_UPS: Partial<Record<Part, string>> = {
  month: " (MM is the month and mm the minute)",
  minute: " (MM is the month and mm the minute)",
  second: " (ss is the second and SSS its fraction)",
};

/** Letters that mean these parts in other pattern languages. */
const LOOKALIKES: Partial<Record<string, Part>> = {
  Y: "year",
  u: "year",
  D: "day",
  A: "AM or PM",
  f: "fraction",
  x: "offset",
  z: "offset",
};

/** Why times cannot be read by this pattern, as a clause with its fix; undefined if they can. */
export function patternProblem(pattern: string): string | undefined {
  if (/%[A-Za-z]/.test(pattern.replace(/'[^']*'/g, "''"))) {
    return 'it has % codes, but a format is written in letters, as in "yyyy-MM-dd HH:mm:ss"';
  }
  const found = new Map<Part, string>();
  for (const token of pattern.match(TOKEN) ?? []) {
    if (token === "'") return "a quote is never closed. Write '' for a quote itself";
    if (/^[[\]{}#]$/.test(token)) return `${token} is reserved. Write '${token}' to match it`;
    if (!/^[A-Za-z]/.test(token)) continue;
    const part = PARTS.find((name) => SPELLINGS[name].includes(token));
    if (part === undefined) return unknownLetters(token);
    if (found.has(part)) return `it gives the ${part} twice${MIX_UPS[part] ?? ""}`;
    found.set(part, token);
  }
  return missingPart(found);
}

function unknownLetters(token: string): string {
  const part =
    LOOKALIKES[token[0]] ??
    PARTS.find((name) => SPELLINGS[name].some((spelling) => spelling[0] === token[0]));
  return part === undefined
    ? `${token} has no meaning. Write '${token}' to match it as text`
    : `${token} is not supported. For the ${part}, write ${spell(part)}`;
}

function missingPart(found: ReadonlyMap<Part, string>): string | undefined {
  const smallest = LARGEST_FIRST.findLastIndex((part) => found.has(part));
  const missing = LARGEST_FIRST.slice(0, Math.max(1, smallest)).find((part) => !found.has(part));
  if (missing !== undefined) {
    return `it has no ${missing}. Add ${spell(missing)}${MIX_UPS[missing] ?? ""}`;
  }
  const twelveHour = found.get("hour")?.startsWith("h") ?? false;
  if (twelveHour === found.has("AM or PM")) return undefined;
  return twelveHour
    ? "h counts hours from 1 to 12. Add a for AM or PM, or write HH for 0 to 23"
    : "AM or PM needs an hour from 1 to 12. Write h or hh";
}

function spell(part: Part): string {
  return part === "fraction" ? "S up to nine times" : SPELLINGS[part].join(" or ");
}
