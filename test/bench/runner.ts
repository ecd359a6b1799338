import { writeFileSync } from "node:fs";
import { compile, renderDiagnostics, type SourceText } from "../../compiler/index.js";

/** Writes the same runner as `wdsl build`, without the seconds that checking its types takes. */
export async function buildRunner(job: SourceText, path: string): Promise<string> {
  const { runner, diagnostics } = await compile(job, { verify: false, format: false });
  if (!runner) throw new Error(renderDiagnostics(job, diagnostics));
  writeFileSync(path, runner.code);
  return path;
}
