import type { JobDefinition } from "../core/index.js";
import { processHost } from "./process-host.js";
import { run } from "./run.js";

/** Runs a job as this process's program. */
export async function main(definition: JobDefinition): Promise<void> {
  process.exitCode = await run(definition, process.argv.slice(2), processHost());
}
