export { CodeWriter } from "./code-writer.js";
export type { CodeEnvironment } from "./environment.js";
