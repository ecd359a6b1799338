import { analyze } from "../../language/index.js";
import { readJob } from "./job-file.js";
import { EXIT } from "./outcome.js";
import { report } from "./report.js";

export function check(paths: readonly string[]): number {
  let status: number = EXIT.done;
  for (const source of paths.map(readJob)) {
    const { diagnostics } = analyze(source);
    report(source, diagnostics);
    if (diagnostics.some(({ severity }) => severity === "error")) status = EXIT.fault;
  }
  return status;
}
