import type { Statement } from "../../typed/index.js";

type Timer = Pick<Extract<Statement, { kind: "timer" }>, "action" | "domain">;

/** The statements of a trigger's hooks that look like calls. Each takes a timestamp. */
export const timerFunctions: ReadonlyMap<string, Timer> = new Map([
  ["setEventTimer", { action: "set", domain: "event" }],
  ["setProcessingTimer", { action: "set", domain: "processing" }],
  ["deleteEventTimer", { action: "delete", domain: "event" }],
  ["deleteProcessingTimer", { action: "delete", domain: "processing" }],
]);
