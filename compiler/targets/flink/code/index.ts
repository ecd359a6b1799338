export type { CodeEnvironment } from "../../code/environment.js";
export { alwaysReturns } from "../../code/reachability.js";
export { CodeWriter } from "./code-writer.js";
