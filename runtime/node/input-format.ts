import type { InputFormat } from "../input/row-reader.js";

/** By the names that serve both for `--format` and as file endings. */
export const INPUT_FORMATS: ReadonlyMap<string, InputFormat> = new Map([
  ["json", "json"],
  ["jsonl", "json"],
  ["ndjson", "json"],
  ["csv", "csv"],
]);

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

export function formatOfName(name: string): InputFormat | undefined {
  return INPUT_FORMATS.get(/\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? "");
}

/** Undefined while the bytes are all blank. */
export function formatOfContent(bytes: Uint8Array): InputFormat | undefined {
  const first = bytes.find((byte) => byte > 0x20);
  if (first === undefined) return undefined;
  return "{[".includes(String.fromCharCode(first)) ? "json" : "csv";
}

/** Undefined while the bytes are too few to tell. */
export function byteOrderMarkLength(bytes: Uint8Array): number | undefined {
  for (const [index, byte] of BYTE_ORDER_MARK.entries()) {
    if (index === bytes.length) return undefined;
    if (bytes[index] !== byte) return 0;
  }
  return BYTE_ORDER_MARK.length;
}
