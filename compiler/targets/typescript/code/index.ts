export { CodeWriter } from "./code-writer.js";
export type { CodeEnvironment } from "../../code/environment.js";
