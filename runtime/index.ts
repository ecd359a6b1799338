// All that generated code uses. Nothing here imports from Node.
export * from "./core/index.js";
