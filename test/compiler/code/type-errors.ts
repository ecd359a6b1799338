import { fileURLToPath } from "node:url";
import { Project, ts } from "ts-morph";

/** Each error with its line. `others` are files beside the module. */
export function typeErrors(text: string, others: Record<string, string> = {}) {
  const at = (path: string) => fileURLToPath(new URL(path, import.meta.url));
  const project = new Project({
    compilerOptions: {
      strict: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      lib: ["lib.es2022.d.ts"],
      types: [],
      skipLibCheck: true,
      paths: { "wdsl/runtime": [at("../../../runtime/index.ts")] },
    },
  });
  for (const [name, source] of Object.entries(others)) project.createSourceFile(at(name), source);
  const file = project.createSourceFile(at("job.gen.ts"), text);
  const lines = text.split("\n");
  return file.getPreEmitDiagnostics().map((error) => {
    const message = ts.flattenDiagnosticMessageText(error.compilerObject.messageText, " ");
    return `${message} in ${lines[error.getLineNumber() - 1]}`;
  });
}
