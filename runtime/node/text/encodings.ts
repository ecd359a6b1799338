import { encodeText } from "../../text/utf8.js";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** By the names that `--encoding` takes. */
export const ENCODINGS: ReadonlyMap<string, Encoding> = new Map([
  ["utf-8", "utf-8"],
  ["utf-16le", "utf-16le"],
  ["utf-16be", "utf-16be"],
  ["windows-1252", "windows-1252"],
  ["latin1", "windows-1252"],
]);

export interface Decoded {
  /** UTF-8. */
  readonly text: Uint8Array;
  /** How many of the bytes it stands for. The rest need more bytes, or another call. */
  readonly used: number;
}

/** Bytes 0x80 to 0x9f, where it differs from Latin-1. Some Nodes' `TextDecoder` ignores them. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function toUtf8(encoding: Encoding, bytes: Uint8Array, isLast: boolean): Decoded {
  if (encoding === "utf-8") return { text: bytes, used: bytes.length };
  if (encoding !== "windows-1252") return fromUtf16(bytes, encoding === "utf-16be", isLast);
  const text = latin1(bytes).replace(
    /[\x80-\x9f]/g,
    (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80],
  );
  return { text: Buffer.from(text), used: bytes.length };
}

/** One character for each byte. */
export function latin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
}

function fromUtf16(bytes: Uint8Array, isBigEndian: boolean, isLast: boolean): Decoded {
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  let text = (isBigEndian ? units.swap16() : units).toString("utf16le");
  if (!isLast && /[\ud800-\udbff]/.test(text.slice(-1))) text = text.slice(0, -1);
  // Half a surrogate pair stays invalid, so that its row is bad and not quietly changed.
  return {
    text: /\p{Cs}/u.test(text) ? encodeText(text) : Buffer.from(text),
    used: 2 * text.length,
  };
}
