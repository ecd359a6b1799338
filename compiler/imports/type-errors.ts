import { isBuiltin } from "node:module";
import { relative } from "node:path";
import { ts } from "ts-morph";
import type { ImportProblem } from "../../language/index.js";

/** Types are missing, for Node's globals, a package or a callback. The code may well be right. */
const UNTYPED = new Set([2580, 2591, 7006, 7016, 7031]);
const MODULE_NOT_FOUND = 2307;

/** Looks in the file, and in the user's own files that it imports. */
export function firstTypeError(
  program: ts.Program,
  root: ts.SourceFile,
): ImportProblem | undefined {
  const checker = program.getTypeChecker();
  const files = new Set([root]);
  for (const file of files) {
    if (file.isDeclarationFile || program.isSourceFileFromExternalLibrary(file)) continue;
    const error =
      program.getSyntacticDiagnostics(file).at(0) ??
      program.getSemanticDiagnostics(file).find((found) => isMistake(found, file));
    if (error) return describe(error, file);
    for (const statement of file.statements) {
      const isLink = ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement);
      if (!isLink || !statement.moduleSpecifier) continue;
      const module = checker.getSymbolAtLocation(statement.moduleSpecifier);
      const imported = module?.declarations?.find(ts.isSourceFile);
      if (imported) files.add(imported);
    }
  }
  return undefined;
}

function isMistake({ code, start = 0, length = 0 }: ts.Diagnostic, file: ts.SourceFile): boolean {
  if (code === MODULE_NOT_FOUND) return !isBuiltin(file.text.slice(start + 1, start + length - 1));
  return !UNTYPED.has(code);
}

function describe({ start = 0, messageText }: ts.Diagnostic, file: ts.SourceFile): ImportProblem {
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  const place = `${relative(".", file.fileName)}:${line + 1}:${character + 1}`;
  const message = ts.flattenDiagnosticMessageText(messageText, "\n").replace(/\n\s*/g, " ");
  return { problem: `${place}: ${message}`, hint: "mend that TypeScript error first" };
}
