import { encodeText, encodeTextInto } from "./utf8.js";

/**
 * Constant text, encoded once and copied eight bytes at a time as doubles. That is safe because no
 * valid UTF-8 has the bits of a NaN, which a copy could change.
 */
export class EncodedText {
  readonly length: number = 0;
  readonly first: number = NaN;
  readonly second: number = NaN;
  /** All of it, padded with zeros. */
  readonly view: DataView;

  constructor(text: string) {
    const bytes = encodeText(text);
    this.length = bytes.length;
    this.view = new DataView(new ArrayBuffer(bytes.length + 16));
    new Uint8Array(this.view.buffer).set(bytes);
    this.first = this.view.getFloat64(0, true);
    this.second = this.view.getFloat64(8, true);
  }
}

/** A growable byte buffer. Encoders `reserve` room, write into it directly, then set `length`. */
export class ByteWriter {
  bytes: Uint8Array;
  /** Covers the same memory as `bytes`. */
  view: DataView;
  length = 0;

  constructor(capacity = 1 << 16) {
    this.bytes = new Uint8Array(capacity);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Makes room for `count` more bytes, which may replace `bytes` and `view`. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.grow(count);
  }

  writeByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  writeAscii(text: string): void {
    this.reserve(text.length);
    const { bytes, length } = this;
    for (let index = 0; index < text.length; index++)
      bytes[length + index] = text.charCodeAt(index);
    this.length = length + text.length;
  }

  /** Writes UTF-8. The text must have no lone surrogates. */
  writeText(text: string): void {
    this.reserve(text.length * 3);
    this.length = encodeTextInto(text, this.bytes, this.length);
  }

  writeRun(text: EncodedText): void {
    const { length } = this;
    const end = length + text.length;
    if (end + 16 > this.bytes.length) this.grow(text.length + 16);
    const { view } = this;
    view.setFloat64(length, text.first, true);
    view.setFloat64(length + 8, text.second, true);
    for (let at = 16; at < text.length; at += 8) {
      view.setFloat64(length + at, text.view.getFloat64(at, true), true);
    }
    this.length = end;
  }

  /** Copies UTF-8 as `writeRun` does, so `from` must have seven more bytes to read. */
  writeFrom(from: DataView, start: number, count: number): void {
    this.reserve(count + 8);
    const { view, length } = this;
    for (let at = 0; at < count; at += 8) {
      view.setFloat64(length + at, from.getFloat64(start + at, true), true);
    }
    this.length = length + count;
  }

  /** The bytes so far, valid until the next write. */
  take(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  reset(): void {
    this.length = 0;
  }

  protected allocate(capacity: number): Uint8Array {
    return new Uint8Array(capacity);
  }

  private grow(count: number): void {
    const bytes = this.allocate(Math.max(this.bytes.length * 2, this.length + count));
    bytes.set(this.take());
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}
