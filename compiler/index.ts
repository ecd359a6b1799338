// The package's main entry. All that it exports must keep working for ever.
export type { Diagnostic } from "../language/diagnostics/diagnostic.js";
export { renderDiagnostics } from "../language/diagnostics/render.js";
export type { SourceText } from "../language/source-text.js";
export { compile, type Compilation, type CompileOptions } from "./compile.js";
