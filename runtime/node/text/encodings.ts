export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** By the names that `--encoding` takes. */
export const ENCODINGS: ReadonlyMap<string, Encoding> = new Map([
  ["utf-8", "utf-8"],
  ["utf-16le", "utf-16le"],
  ["utf-16be", "utf-16be"],
  ["windows-1252", "windows-1252"],
  ["latin1", "windows-1252"],
]);
