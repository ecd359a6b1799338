export { decodeSource } from "./decode.js";
export { LIMITS } from "./limits.js";
export { parse, type ParseCache } from "./parse.js";
export type * from "./tree.js";
