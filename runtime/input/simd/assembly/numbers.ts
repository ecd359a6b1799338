// Numbers as JSON spells them, or with a decimal comma, correctly rounded. Exponents, close calls
// and marks that may separate thousands are left to the host.
import { byteAt, FAILED, isDigit, RESULT } from "./cursor";

// prettier-ignore
const POWERS_OF_TEN: usize = memory.data<f64>([
  1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
  1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
]);

/** Sixteen bytes each, read as vectors: loading one is cheaper than building it. */
const PLACES: usize = memory.data<i8>([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15], 16);
const HUNDREDS: usize = memory.data<i16>([100, 1, 100, 1, 100, 1, 100, 1], 16);
const MYRIADS: usize = memory.data<i16>([10000, 1, 10000, 1, 10000, 1, 10000, 1], 16);

let trustedMark: u32 = 0x2e;
let takesEitherMark = false;
/** A comma, unless commas end values. */
let secondMark: u32 = 0x2e;

export function setDecimalMarks(trusted: u32, takesEither: bool, takesComma: bool): void {
  trustedMark = trusted;
  takesEitherMark = takesEither;
  secondMark = takesComma ? 0x2c : 0x2e;
}

export function readNumber(start: usize): usize {
  const negative = byteAt(start) == 0x2d;
  const first = start + usize(negative);
  const digits = i8x16.sub(v128.load(first), i8x16.splat(0x30));
  const others = ~i8x16.bitmask(i8x16.eq(i8x16.min_u(digits, i8x16.splat(9)), digits));
  const whole = ctz(others);
  if (whole == 0 || (whole > 1 && byteAt(first) == 0x30)) return FAILED;
  let length = whole;
  let decimals = 0;
  const mark = byteAt(first + whole);
  if (mark == 0x2e || mark == secondMark) {
    decimals = ctz(others >> (whole + 1));
    length += 1 + decimals;
    if (decimals == 0 && length < 16) return FAILED;
    if (mark != trustedMark) {
      if (!takesEitherMark || (decimals == 3 && whole <= 3 && byteAt(first) != 0x30)) return FAILED;
    }
  }
  if (length >= 16) return whole < 16 ? readLongNumber(first, negative, mark) : FAILED;
  if ((byteAt(first + length) | 0x20) == 0x65) return FAILED;

  // Moves the digits to the right, without the point, then adds neighbours in ever larger groups.
  let from = i8x16.add(v128.load(PLACES), i8x16.splat(i8(whole + decimals - 16)));
  from = i8x16.sub(from, i8x16.ge_s(from, i8x16.splat(i8(whole))));
  const aligned = i8x16.swizzle(digits, from);
  const pairs = i16x8.shr_u(i16x8.mul(aligned, i16x8.splat(0x0a01)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, v128.load(HUNDREDS));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), v128.load(MYRIADS));
  const all = i64(i32x4.extract_lane(eights, 0)) * 100000000 + i64(i32x4.extract_lane(eights, 1));
  const value = f64(all) / load<f64>(POWERS_OF_TEN + (decimals << 3));
  store<f64>(RESULT, negative ? -value : value);
  return first + length;
}

function readLongNumber(first: usize, negative: bool, mark: u32): usize {
  let at = first;
  let point: usize = 0;
  let all: i64 = 0;
  for (; ; at++) {
    const byte = byteAt(at);
    if (byte == mark && point == 0) point = at + 1;
    else if (!isDigit(byte)) break;
    else if (all >= 100000000000000000) return FAILED;
    else all = all * 10 + i64(byte - 0x30);
  }
  const decimals = point == 0 ? 0 : i32(at - point);
  if (point == at || decimals > 22 || (byteAt(at) | 0x20) == 0x65) return FAILED;

  // The digits no longer fit a double, so the quotient is corrected by its exact remainder.
  const power = load<f64>(POWERS_OF_TEN + (decimals << 3));
  const rounded = f64(all);
  const quotient = rounded / power;
  const product = quotient * power;
  const remainder = rounded - product - productError(quotient, power) + f64(all - i64(rounded));
  const correction = remainder / power;
  const value = quotient + correction * 1.000001;
  if (value != quotient + correction * 0.999999) return FAILED;
  store<f64>(RESULT, negative ? -value : value);
  return at;
}

/** What rounding took from `a * b`, by Dekker's splitting. */
function productError(a: f64, b: f64): f64 {
  const aHigh = highHalf(a);
  const bHigh = highHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function highHalf(value: f64): f64 {
  const scaled = value * 134217729;
  return scaled - (scaled - value);
}
