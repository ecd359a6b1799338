import type { JobDefinition } from "../../../runtime/index.js";
import { JobDriver } from "../job-driver.js";
import type { Step } from "./inputs.js";

/** Runs the steps without ending the input. Each row is a copy, so no run can affect another. */
export function play(
  definition: JobDefinition,
  steps: readonly Step[],
  afterStep = (job: JobDriver) => void job,
) {
  const job = new JobDriver(definition);
  for (const step of steps) {
    if ("clock" in step) job.clock(step.clock);
    else job.sendTo(step.source, { ...step.row });
    afterStep(job);
  }
  return job;
}

/** Every output's rows since they were last taken, by name. */
export function takeAll(job: JobDriver) {
  return Object.fromEntries(job.definition.outputs.map(({ name }) => [name, job.take(name)]));
}
