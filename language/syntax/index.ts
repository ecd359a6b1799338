export { decodeSource } from "./decode.js";
export { LIMITS } from "./limits.js";
export { parse, parseLazily, type LazyDeclaration, type ParseCache } from "./parse.js";
export type * from "./tree.js";
