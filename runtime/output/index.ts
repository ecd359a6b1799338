export { ByteWriter } from "./byte-writer.js";
export type { CellWriter, RowWriters } from "./row-writer.js";
export * from "./json.js";
