const FLOAT_TOLERANCE = 1e-9;

/**
 * Describes the first difference between two JSON Lines outputs, if there is one. The order of rows
 * is free and float sums may differ in their last digits, so a row's key and window must come first.
 */
export function firstDifference(expectedText: string, actualText: string): string | undefined {
  const [expected, actual] = [expectedText, actualText].map((text) =>
    text.split("\n").filter(Boolean).sort(),
  );
  if (expected.length !== actual.length) return `${actual.length} rows, not ${expected.length}`;
  const index = expected.findIndex(
    (line, at) => line !== actual[at] && !isSame(JSON.parse(line), JSON.parse(actual[at])),
  );
  return index < 0 ? undefined : `${actual[index]}, not ${expected[index]}`;
}

function isSame(left: unknown, right: unknown): boolean {
  if (typeof left === "number" && typeof right === "number") {
    if (Number.isInteger(left) && Number.isInteger(right)) return left === right;
    return Math.abs(left - right) <= FLOAT_TOLERANCE * Math.abs(left);
  }
  if (!left || !right || typeof left !== "object" || typeof right !== "object") {
    return left === right;
  }
  const fields = new Map(Object.entries(right));
  const entries = Object.entries(left);
  return (
    entries.length === fields.size &&
    entries.every(([name, value]) => isSame(value, fields.get(name)))
  );
}
