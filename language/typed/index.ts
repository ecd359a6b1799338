export type * from "./code.js";
export type * from "./library-names.js";
export type * from "./program.js";
export type * from "./windows.js";
