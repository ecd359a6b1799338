import { analyzeJob } from "../analyze.js";
import { readJob } from "./job-file.js";
import { EXIT } from "./outcome.js";
import { report } from "./report.js";

export async function check(paths: readonly string[]): Promise<number> {
  let status: number = EXIT.done;
  for (const source of paths.map(readJob)) {
    const { diagnostics } = await analyzeJob(source);
    report(source, diagnostics);
    if (diagnostics.some(({ severity }) => severity === "error")) status = EXIT.fault;
  }
  return status;
}
