import { dirname } from "node:path";
import { check, Diagnostics, parse, type Analysis, type SourceText } from "../language/index.js";
import type { Imports } from "./imports/index.js";

export interface JobAnalysis extends Analysis {
  /** Absent if the job imports nothing. */
  readonly imports?: Imports;
}

/** Checks a job together with the TypeScript that it imports from `directory`. */
export async function analyzeJob(
  source: SourceText,
  directory = dirname(source.name),
): Promise<JobAnalysis> {
  const diagnostics = new Diagnostics();
  const tree = parse(source, diagnostics);
  const modules = tree.declarations.flatMap((d) => (d.kind === "import" ? [d.module.value] : []));
  // TypeScript takes longer to load than a job takes to check.
  const imports =
    modules.length > 0
      ? new (await import("./imports/index.js")).Imports(directory, modules)
      : undefined;
  const program = check(tree, source, diagnostics, { resolveImport: imports?.resolve });
  return { program, diagnostics: diagnostics.all, imports };
}
