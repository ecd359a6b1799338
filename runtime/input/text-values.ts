// The rules that turn text into values. The fast paths take only a subset of these spellings.
import { PLAIN, spelledText } from "./cells.js";
import type { Column, ValueKind } from "./schema.js";
import { decodeText, encodeText } from "../text/utf8.js";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const EXCERPT_LENGTH = 40;

/** A time with more characters than this may not fit a double, so its digits are handed over. */
export const EXACT_TIME_LENGTH = 15;

const EXPECTED: Record<ValueKind, string> = {
  string: "a string",
  int: "an int",
  float: "a number",
  bool: "true or false",
  timestamp: "a timestamp",
  duration: "a whole number of milliseconds",
  record: "an object",
  list: "a list",
};

/** Why a value, or a row, cannot be read. */
export interface Problem {
  readonly field?: string;
  readonly cause: string;
}

export function excerpt(text: string): string {
  const short = text.length > EXCERPT_LENGTH ? `${text.slice(0, EXCERPT_LENGTH)}…` : text;
  return short.replace(/[\s\p{Cc}]+/gu, " ");
}

export function mismatch(column: Column, found: string): string {
  return `expected ${EXPECTED[column.kind]}, found ${found}`;
}

export function absence(found: "missing" | "null" | "empty"): string {
  return `it is ${found}; add ? to its type to allow that`;
}

/** The value of a number, time or bool that is written as text, or NaN. */
export function valueOfText(
  column: Column,
  bytes: Uint8Array,
  start: number,
  end: number,
  spelling: number,
): number {
  if (spelling !== PLAIN) {
    const plain = encodeText(spelledText(bytes, start, end, spelling));
    return valueOfText(column, plain, 0, plain.length, PLAIN);
  }
  if (column.time) return column.time.fromText(bytes, start, end);
  const text = decodeText(bytes, start, end);
  if (column.kind === "bool") return text === "true" ? 1 : text === "false" ? 0 : NaN;
  return DECIMAL.test(text) ? fitNumber(column, Number(text)) : NaN;
}

/** The value of a well-formed JSON number in a column of numbers or times, or NaN. */
export function valueOfNumber(
  column: Column,
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  const text = decodeText(bytes, start, end);
  if (!column.time) return fitNumber(column, Number(text));
  return text.length > EXACT_TIME_LENGTH && !/e/i.test(text)
    ? column.time.fromText(bytes, start, end)
    : column.time.fromNumber(Number(text));
}

/** Says why a text gave NaN. */
export function whyUnreadable(column: Column, text: string): string {
  if (column.time) return column.time.problem(text);
  const isNumber = DECIMAL.test(text);
  if (column.kind !== "bool" && isNumber && Math.abs(Number(text)) > Number.MAX_SAFE_INTEGER) {
    return `${excerpt(text)} is too large for an int to hold exactly; declare the field as string`;
  }
  return mismatch(column, isNumber ? excerpt(text) : `"${excerpt(text)}"`);
}

function fitNumber(column: Column, value: number): number {
  if (column.kind === "float") return value;
  // Adding zero turns -0, which is no int, into 0.
  return Number.isSafeInteger(value) ? value + 0 : NaN;
}
