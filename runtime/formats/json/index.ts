import type { ReadableFormat, WritableFormat } from "../format.js";
import { JsonDecoder } from "./json-decoder.js";

export { isSpace } from "./json-syntax.js";

/** Reads JSON Lines, one array of objects, and objects one after another. */
export const json: ReadableFormat = {
  names: ["json", "jsonl", "ndjson"],
  endings: ["json", "jsonl", "ndjson"],
  signature: /^[{[]/,
  typicalStart: /^(\[\s*)?\{/,
  createDecoder: (schema, options, scan) => new JsonDecoder(schema, options, scan),
};

export const jsonLines: WritableFormat = {
  names: ["jsonl"],
  endings: ["jsonl"],
  encodesRowsApart: true,
  createEncoder: (out, { writers }) => ({ write: (row) => writers.jsonLine(out, row) }),
};
