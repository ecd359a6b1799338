export * from "./clock.js";
export type * from "./definition.js";
export * from "./engine.js";
export * from "./job-fault.js";
export * from "./job.js";
export * from "./operator.js";
export * from "./source-state.js";
