import { createHash } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";

const FLOAT_TOLERANCE = 1e-9;
/** These are compared as numbers. All else must agree byte for byte. */
const FLOAT_FIELDS = ["total", "highest"];
const BUCKETS = 1 << 20;
const [NEWLINE, QUOTE, COMMA, COLON, CLOSE] = Buffer.from('\n",:}');

/**
 * A JSON Lines output with the order of its rows forgotten. The exact part of a row picks a bucket,
 * which adds up a second hash and the row's floats. So it takes one pass, and no sort.
 */
export interface Digest {
  rows: number;
  readonly hashes: Int32Array;
  readonly floats: Float64Array;
}

const mix = (hash: number, byte: number): number => Math.imul(hash ^ byte, 0x01000193);
const [TOTAL, HIGHEST] = FLOAT_FIELDS.map((name) => Buffer.from(name).reduce(mix, 1));

export function digestOf(path: string): Digest {
  const digest = {
    rows: 0,
    hashes: new Int32Array(BUCKETS),
    floats: new Float64Array(2 * BUCKETS),
  };
  const bytes = Buffer.alloc(1 << 22);
  const file = openSync(path, "r");
  let kept = 0;
  for (let count; (count = readSync(file, bytes, kept, bytes.length - kept, null)) > 0;) {
    const end = bytes.lastIndexOf(NEWLINE, kept + count - 1) + 1;
    addRows(digest, bytes, end);
    kept = bytes.copy(bytes, 0, end, kept + count);
  }
  closeSync(file);
  if (kept > 0) throw new Error(`${path} ends within a row`);
  return digest;
}

function addRows(digest: Digest, bytes: Buffer, end: number): void {
  for (let at = 0; at < end; at++) {
    let first = 1;
    let second = 1;
    let word = 1;
    let lastWord = 1;
    let total = 0;
    let highest = 0;
    for (let byte = bytes[at]; byte !== NEWLINE; byte = bytes[++at]) {
      first = mix(first, byte);
      second = Math.imul(second ^ (second >>> 15) ^ byte, 0x5bd1e995);
      if (byte === QUOTE) {
        lastWord = word;
        word = 1;
      } else if (byte === COLON && (lastWord === TOTAL || lastWord === HIGHEST)) {
        const start = at + 1;
        while (at + 2 < end && bytes[at + 1] !== COMMA && bytes[at + 1] !== CLOSE) at++;
        if (lastWord === TOTAL) total = numberAt(bytes, start, at + 1);
        else highest = numberAt(bytes, start, at + 1);
      } else word = mix(word, byte);
    }
    const bucket = (first ^ (first >>> 13)) & (BUCKETS - 1);
    // Without a weight, two rows of one bucket could swap their floats unseen.
    const weight = 1 + (second >>> 8) / 2 ** 24;
    digest.rows++;
    digest.hashes[bucket] += second;
    digest.floats[2 * bucket] += total * weight;
    digest.floats[2 * bucket + 1] += highest * weight;
  }
}

function numberAt(bytes: Buffer, start: number, end: number): number {
  let digits = 0;
  let scale = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - 48;
    if (digit === -2) scale = 1;
    else if (digit < 0 || digit > 9) return Number(bytes.toString("latin1", start, end));
    else {
      digits = digits * 10 + digit;
      scale *= 10;
    }
  }
  return digits / (scale || 1);
}

export function differenceOf(expected: Digest, actual: Digest): string | undefined {
  if (expected.rows !== actual.rows) return `${actual.rows} rows, not ${expected.rows}`;
  if (Buffer.compare(Buffer.from(expected.hashes.buffer), Buffer.from(actual.hashes.buffer))) {
    return "some keys, times or counts differ";
  }
  for (let index = 0; index < expected.floats.length; index++) {
    const value = expected.floats[index];
    const isClose = Math.abs(value - actual.floats[index]) <= FLOAT_TOLERANCE * Math.abs(value);
    if (!isClose) return `some values of ${FLOAT_FIELDS[index % 2]} differ`;
  }
  return undefined;
}

/** Several times quicker than a digest, for an output that repeats one already compared. */
export function checksumOf(path: string): string {
  const hash = createHash("sha256");
  const bytes = Buffer.alloc(1 << 20);
  const file = openSync(path, "r");
  for (let count; (count = readSync(file, bytes)) > 0;) hash.update(bytes.subarray(0, count));
  closeSync(file);
  return hash.digest("hex");
}
