import { ByteWriter, type JobDefinition } from "../../../runtime/index.js";
import { JobDriver } from "../../support/job-driver.js";
import type { Result, Trial } from "./on-flink.js";

/** Node's results, in the form of Flink's. */
export function resultsOnNode(definition: JobDefinition, { steps, byHand }: Trial): Result[] {
  const job = new JobDriver(definition);
  return steps.flatMap((step, index) => {
    const { watermark } = job.engine.sources[0].state;
    const moment = byHand ? index : watermark === -Infinity ? null : watermark;
    if ("clock" in step) job.clock(step.clock);
    else if ("row" in step) job.sendTo(step.source, { ...step.row });
    else if (index < steps.length - 1) job.watermark(Infinity, step.end);
    else job.end();
    return definition.outputs.flatMap(({ name, writers }) =>
      job.take(name).map((row) => {
        const out = new ByteWriter(256);
        writers.jsonLine(out, row as never);
        return { output: name, moment, json: new TextDecoder().decode(out.take()) };
      }),
    );
  });
}
