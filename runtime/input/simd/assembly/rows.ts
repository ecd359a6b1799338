// The scanner's entry: follows the host's steps through whole lines, and fills the batch's cells.
import * as Step from "../step-format";
import { byteAt, CARRIAGE_RETURN, FAILED, LINE_FEED, QUOTE, RESULT } from "./cursor";
import { ALSE, NULL, skipJson, TRUE } from "./json-skip";
import { readNumber } from "./numbers";
import { bareValueEnd, hashOf, jsonStringClose, quotedValueClose } from "./strings";
import { readIsoTime } from "./times";

export { setDecimalMarks } from "./numbers";

/** The job's generated reader of one value. It counts in the host's offsets, and fails with -1. */
declare function scanValue(column: i32, at: i32, cell: i32): i32;

/** The addresses of the batch's columns. */
let numbers: usize = 0;
let starts: usize = 0;
let ends: usize = 0;
let hashes: usize = 0;
let lines: usize = 0;
let width = 0;
let capacity = 0;
/** Zero for JSON. */
let delimiter: u32 = 0;
/** Added to an address, it gives the offset of the same byte in the host's input. */
let toHost = 0;
let inputEnd: usize = 0;

/** Where the last call stopped: its count of rows, then its line as a double. */
const PROGRESS: usize = memory.data(16, 8);

/** The columns lie one after another from `base`, the doubles first. Returns `PROGRESS`. */
export function configure(base: usize, rowWidth: i32, rows: i32, csvDelimiter: u32): usize {
  const cells = rowWidth * rows;
  lines = base;
  numbers = lines + rows * 8;
  starts = numbers + cells * 8;
  ends = starts + cells * 4;
  hashes = ends + cells * 4;
  width = rowWidth;
  capacity = rows;
  delimiter = csvDelimiter;
  return PROGRESS;
}

/** `[start, end)` is whole lines, and zeros follow it. Returns the first byte not consumed. */
export function matchLines(first: usize, start: usize, end: usize, shift: i32): usize {
  toHost = shift;
  inputEnd = end;
  let count = load<i32>(PROGRESS);
  let line = load<f64>(PROGRESS, 8);
  let rowStart = start;
  let at = start;
  let step = first;
  let firstCell = count * width;
  while (step != 0 && count < capacity) {
    if (!literalMatches(step, at)) {
      step = load<u32>(step, Step.ALTERNATIVE);
      continue;
    }
    const valueAt = at + load<u32>(step, Step.LENGTH);
    if (load<i32>(step, Step.KIND) != Step.END) {
      const after = matchValue(step, valueAt, firstCell + load<i32>(step, Step.COLUMN));
      if (after == FAILED) {
        step = load<u32>(step, Step.ALTERNATIVE);
      } else {
        at = after;
        step = load<u32>(step, Step.NEXT);
      }
      continue;
    }
    at = valueAt + usize(byteAt(valueAt) == CARRIAGE_RETURN);
    if (byteAt(at) != LINE_FEED) break;
    fillFixed(step, firstCell);
    store<f64>(lines + (count++ << 3), line);
    line += f64(load<i32>(step, Step.LINE_FEEDS) + 1);
    firstCell += width;
    rowStart = ++at;
    step = at < end ? first : 0;
  }
  store<i32>(PROGRESS, count);
  store<f64>(PROGRESS, line, 8);
  return rowStart;
}

function literalMatches(step: usize, at: usize): bool {
  const same = i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(step, Step.HEAD)));
  if ((~same & load<i32>(step, Step.HEAD_MASK)) != 0) return false;
  const length = load<u32>(step, Step.LENGTH);
  for (let offset: u32 = 16; offset < length; offset += 16) {
    const from = min(offset, length - 16);
    const wanted = v128.load(load<u32>(step, Step.LITERAL) + from);
    if (v128.any_true(v128.xor(v128.load(at + from), wanted))) return false;
  }
  return true;
}

/** The nullable columns that the row's layout leaves out. */
function fillFixed(step: usize, firstCell: i32): void {
  let pair = load<u32>(step, Step.FIXED);
  for (let left = load<i32>(step, Step.FIXED_COUNT); left > 0; left--, pair += 16) {
    setNumber(firstCell + i32(load<f64>(pair)), load<f64>(pair, 8));
  }
}

function matchValue(step: usize, at: usize, cell: i32): usize {
  const flags = load<i32>(step, Step.FLAGS);
  if (delimiter != 0 && endsCsvValue(at)) {
    if (flags & Step.NULLABLE) setNumber(cell, NaN);
    else setString(cell, at, at, 0);
    return flags & Step.MAY_BE_EMPTY ? at : FAILED;
  }
  const after = readValue(step, at, cell);
  if (after != FAILED) return after;
  if (delimiter == 0 && flags & Step.NULLABLE && load<u32>(at) == NULL) {
    setNumber(cell, NaN);
    return at + 4;
  }
  // No value spans lines, so one that starts within these lines also ends there.
  if (at >= inputEnd) return FAILED;
  const scanned = scanValue(load<i32>(step, Step.COLUMN), i32(at) + toHost, cell);
  return scanned < 0 ? FAILED : usize(scanned - toHost);
}

function readValue(step: usize, at: usize, cell: i32): usize {
  const kind = load<i32>(step, Step.KIND);
  if (kind == Step.SKIPPED && delimiter == 0) return skipJson(at, 0);
  if (kind <= Step.UNREAD_STRING || kind == Step.SKIPPED) return readString(kind, at, cell);
  if (kind == Step.BOOL) return readBool(at, cell);
  if (kind == Step.LEFT_TO_HOST) return FAILED;
  if (kind == Step.TIMESTAMP && (byteAt(at) == QUOTE || byteAt(at + 4) == 0x2d)) {
    return readTimeText(load<i32>(step, Step.FLAGS), at, cell);
  }
  const after = readNumber(at);
  let value = load<f64>(RESULT);
  if (kind != Step.FLOAT && (floor(value) != value || after - at > 15)) return FAILED;
  if (kind == Step.TIMESTAMP) {
    value *= load<f64>(step, Step.SCALE);
    // From 1976 to 2286, a number cannot be in another unit, nor the digits of a date.
    if (!(value >= 2.1e11 && value < 1e13)) return FAILED;
  }
  setNumber(cell, kind == Step.INT && value == 0 ? 0 : value);
  return after;
}

function readString(kind: i32, at: usize, cell: i32): usize {
  const quotes = usize(byteAt(at) == QUOTE);
  let end = FAILED;
  if (delimiter != 0) end = quotes ? quotedValueClose(at) : bareValueEnd(at, delimiter);
  else if (quotes) end = jsonStringClose(at);
  if (end == FAILED) return FAILED;
  // The host trims spaces. In quotes they stay, but that is too rare to tell apart here.
  if (delimiter != 0 && (byteAt(at) == 0x20 || byteAt(end - 1) == 0x20)) return FAILED;
  if (kind == Step.STRING) setString(cell, at + quotes, end, load<f64>(RESULT));
  else if (kind == Step.UNREAD_STRING) setNumber(cell, 0);
  return end + quotes;
}

function readBool(at: usize, cell: i32): usize {
  const isTrue = load<u32>(at) == TRUE;
  setNumber(cell, f64(isTrue));
  if (isTrue) return at + 4;
  return byteAt(at) == 0x66 && load<u32>(at, 1) == ALSE ? at + 5 : FAILED;
}

function readTimeText(flags: i32, at: usize, cell: i32): usize {
  const quotes = usize(byteAt(at) == QUOTE);
  if (!(flags & Step.READS_ISO) || (delimiter == 0 && !quotes)) return FAILED;
  const end = readIsoTime(at + quotes, (flags & Step.LOCAL_IS_UTC) != 0);
  if (end == FAILED || !(quotes ? byteAt(end) == QUOTE : endsCsvValue(end))) return FAILED;
  setNumber(cell, load<f64>(RESULT));
  return end + quotes;
}

function endsCsvValue(at: usize): bool {
  const byte = byteAt(at);
  return byte == delimiter || byte == LINE_FEED || byte == CARRIAGE_RETURN;
}

function setNumber(cell: i32, value: f64): void {
  store<f64>(numbers + (cell << 3), value);
}

function setString(cell: i32, start: usize, end: usize, spelling: f64): void {
  setNumber(cell, spelling);
  store<i32>(starts + (cell << 2), i32(start) + toHost);
  store<i32>(ends + (cell << 2), i32(end) + toHost);
  store<u32>(hashes + (cell << 2), hashOf(start, end));
}
