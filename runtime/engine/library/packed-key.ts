// A `ValueKey` as 32-bit words, which are the same just when the keys are. The first word is a header:
//
//   31                       2 1    0
//   | a text's length, if any  | kind |
import { fromWords, highWord, lowWord } from "./double-bits.js";
import type { ValueKey } from "./values.js";

/** A text whose UTF-16 units all fit a byte. A word holds four. */
const NARROW = 0;
/** Any other text. A word holds two units. */
const WIDE = 1;
/** The two halves of a double follow. */
const NUMBER = 2;
/** In place of a length, the header has an index into `CONSTANTS`. */
const CONSTANT = 3;
const KIND_MASK = 3;
const CONSTANTS: readonly ValueKey[] = [null, false, true];

export function maxWordsOf(key: ValueKey): number {
  return typeof key === "string" ? 2 + (key.length >> 1) : 3;
}

/** How many words a key takes, with its header. */
export function wordsOf(header: number): number {
  const kind = header & KIND_MASK;
  const length = header >>> 2;
  if (kind === NARROW) return 1 + ((length + 3) >> 2);
  if (kind === WIDE) return 1 + ((length + 1) >> 1);
  return kind === NUMBER ? 3 : 1;
}

/** Returns the index after the key's last word. */
export function encodeKey(key: ValueKey, words: Int32Array, at: number): number {
  if (typeof key === "string") {
    if (encodeText(key, NARROW, words, at) > 0xff) encodeText(key, WIDE, words, at);
  } else if (typeof key === "number") {
    words[at] = NUMBER;
    // Adding zero makes 0.0 of -0.0.
    words[at + 1] = highWord(key + 0);
    words[at + 2] = lowWord(key);
  } else {
    words[at] = (CONSTANTS.indexOf(key) << 2) | CONSTANT;
  }
  return at + wordsOf(words[at]);
}

export function decodeKey(words: Int32Array, at: number): ValueKey {
  const kind = words[at] & KIND_MASK;
  const length = words[at] >>> 2;
  if (kind === NUMBER) return fromWords(words[at + 1], words[at + 2]);
  if (kind === CONSTANT) return CONSTANTS[length];
  const bits = unitBits(kind);
  const units: number[] = [];
  for (let next = at + 1; units.length < length; next++) {
    for (let shift = 0; shift < 32 && units.length < length; shift += bits) {
      units.push((words[next] >>> shift) & ((1 << bits) - 1));
    }
  }
  return textOf(units);
}

function unitBits(kind: number): number {
  return kind === NARROW ? 8 : 16;
}

/** Returns all the bits that any unit has, which tell whether `kind` was wide enough. */
function encodeText(text: string, kind: number, words: Int32Array, at: number): number {
  const bits = unitBits(kind);
  let seen = 0;
  words[at] = (text.length << 2) | kind;
  for (let index = 0, next = at + 1; index < text.length; next++) {
    let word = 0;
    for (let shift = 0; shift < 32 && index < text.length; shift += bits) {
      const unit = text.charCodeAt(index++);
      seen |= unit;
      word |= unit << shift;
    }
    words[next] = word;
  }
  return seen;
}

/** A call takes only so many arguments. */
const UNITS_PER_CALL = 4096;

function textOf(units: readonly number[]): string {
  let text = "";
  for (let at = 0; at < units.length; at += UNITS_PER_CALL) {
    text += String.fromCharCode(...units.slice(at, at + UNITS_PER_CALL));
  }
  return text;
}
