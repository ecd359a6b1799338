// All that generated code uses. Nothing here imports from Node.
export * from "./core/index.js";
export * from "./input/index.js";
export * from "./keys/index.js";
export * from "./library/index.js";
export * from "./output/index.js";
export * from "./time/index.js";
export * from "./windows/index.js";
