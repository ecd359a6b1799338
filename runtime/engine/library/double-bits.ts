// The two halves of a double, as Java's `Double.doubleToLongBits` gives them.

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
const NAN_HIGH_WORD = 0x7ff8_0000;

export function highWord(value: number): number {
  bits.setFloat64(0, value);
  return Number.isNaN(value) ? NAN_HIGH_WORD : bits.getInt32(0);
}

export function lowWord(value: number): number {
  bits.setFloat64(0, value);
  return Number.isNaN(value) ? 0 : bits.getInt32(4);
}

export function fromWords(high: number, low: number): number {
  bits.setInt32(0, high);
  bits.setInt32(4, low);
  return bits.getFloat64(0);
}

export function fromHighWord(word: number): number {
  return fromWords(word, 0);
}
