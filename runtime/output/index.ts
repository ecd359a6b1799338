export { ByteWriter } from "./byte-writer.js";
export type { RowWriters } from "./row-writer.js";
export * from "./json.js";
