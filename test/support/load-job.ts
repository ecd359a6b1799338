// Compiles a job in memory and runs its generated code, without formatting or bundling.
import { transformSync } from "esbuild";
import { compileFunction } from "node:vm";
import { planJob } from "../../compiler/plan/index.js";
import { generateModule } from "../../compiler/targets/typescript/index.js";
import { analyze } from "../../language/index.js";
import * as runtime from "../../runtime/index.js";

export function planOf(text: string, optimize = true) {
  const { program, diagnostics } = analyze({ name: "job.wdsl", text });
  if (program === undefined) {
    const found = diagnostics.map(({ code, message }) => `${code}: ${message}`);
    throw new Error(`The job does not compile.\n${found.join("\n")}\n${text}`);
  }
  return planJob(program, { optimize });
}

export function generatedText(text: string, optimize = true) {
  return generateModule(planOf(text, optimize)).join("\n\n");
}

/** `imports` stands in for the TypeScript modules that the job imports. */
export function loadJob(text: string, { optimize = true, imports = {} } = {}) {
  return loadGenerated(generatedText(text, optimize), imports);
}

export function loadGenerated(generated: string, imports = {}) {
  const { code } = transformSync(generated, { loader: "ts", format: "cjs" });
  const modules: Record<string, unknown> = { ...imports, "wdsl/runtime": runtime };
  const module = { exports: {} };
  compileFunction(code, ["module", "require"])(module, (name: string) => modules[name]);
  return module.exports as { definition: runtime.JobDefinition };
}
