import { encodeText, encodeTextInto } from "../text/utf8.js";

/** Constant text, encoded once so that it can be copied a word at a time. */
export class TextRun {
  readonly words: Int32Array;
  readonly length: number;

  constructor(text: string) {
    const bytes = encodeText(text);
    this.length = bytes.length;
    this.words = new Int32Array(Math.ceil(bytes.length / 4));
    bytes.forEach((byte, at) => (this.words[at >> 2] |= byte << (8 * (at & 3))));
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

  writeRun(run: TextRun): void {
    this.reserve(run.length + 3);
    const { view, length } = this;
    const { words } = run;
    for (let index = 0; index < words.length; index++) {
      view.setInt32(length + index * 4, words[index], true);
    }
    this.length = length + run.length;
  }

  /** The bytes so far, valid until the next write. */
  take(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  reset(): void {
    this.length = 0;
  }

  private grow(count: number): void {
    const bytes = new Uint8Array(Math.max(this.bytes.length * 2, this.length + count));
    bytes.set(this.take());
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}
