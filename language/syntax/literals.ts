// The values of literals that the grammar has accepted.

export const UNIT_MILLISECONDS = { d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000, ms: 1 };

export type DurationUnit = keyof typeof UNIT_MILLISECONDS;

const ESCAPES: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

export function numberValue(text: string): number {
  return Number(text.replaceAll("_", ""));
}

export function durationValue(text: string): number {
  let total = 0;
  for (const [, amount, unit] of text.matchAll(/([\d_]+)([a-z]+)/g)) {
    total += numberValue(amount) * UNIT_MILLISECONDS[unit as DurationUnit];
  }
  return total;
}

/** 5400000 is `1h30m`. */
export function durationLiteral(milliseconds: number): string {
  let text = "";
  let rest = milliseconds;
  for (const [unit, size] of Object.entries(UNIT_MILLISECONDS)) {
    if (rest >= size) text += `${Math.floor(rest / size)}${unit}`;
    rest %= size;
  }
  return text || "0s";
}

export function stringValue(text: string): string {
  return text
    .slice(1, -1)
    .replace(/\\(?:u(.{4})|(.))/g, (_, code?: string, letter = "") =>
      code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[letter] ?? letter),
    );
}
