// Finds the functions that a job imports, as TypeScript sees them.
import { existsSync, readdirSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, dirname, join, posix, resolve } from "node:path";
import { ts, type Project, type SourceFile } from "ts-morph";
import {
  listCode,
  suggest,
  type ImportProblem,
  type ImportSignature,
} from "../../language/index.js";
import { createProject } from "../targets/typescript/verify.js";
import { signatureOf } from "./signature.js";
import { isRelative, portableSpecifier } from "./specifier.js";
import { firstTypeError } from "./type-errors.js";

export class Imports {
  /** The generated module is checked in it too, so that both see the same types. */
  readonly project: Project;
  private readonly importer: SourceFile;

  constructor(
    private readonly directory: string,
    private readonly modules: readonly string[],
  ) {
    const typeRoot = findNodeTypes(resolve(directory));
    // Without Node's types, the DOM's declare `URL`, `TextEncoder`, `console` and the like.
    this.project = createProject({
      lib: ["lib.es2023.d.ts", ...(typeRoot ? [] : ["lib.dom.d.ts"])],
      ...(typeRoot && { types: ["node"], typeRoots: [typeRoot] }),
      resolveJsonModule: true,
    });
    const lines = modules.map(
      (module, index) => `import * as m${index} from ${JSON.stringify(portableSpecifier(module))};`,
    );
    const path = resolve(directory, "job.imports.gen.ts");
    this.importer = this.project.createSourceFile(path, lines.join("\n"), { overwrite: true });
  }

  readonly resolve = (module: string, name: string): ImportSignature | ImportProblem => {
    const program = this.project.getProgram().compilerObject;
    const checker = program.getTypeChecker();
    const declaration = this.importer.getImportDeclarations()[this.modules.indexOf(module)];
    const found = checker.getSymbolAtLocation(declaration.compilerNode.moduleSpecifier);
    const file = found?.declarations?.find(ts.isSourceFile);
    if (!found) return this.explainAbsence(module);
    if (file && isRelative(module) && !/\.[cm]?[jt]s$/.test(module)) {
      const written = module.replace(/\/$/, "");
      const isIndex = basename(file.fileName).startsWith("index.") && basename(module) !== "index";
      const whole = `${isIndex ? written : posix.dirname(written)}/${basename(file.fileName)}`;
      return { problem: "the path must end in `.ts` or `.js`", hint: `write "${whole}"` };
    }
    const typeError = file && firstTypeError(program, file);
    if (typeError) return typeError;

    const exports = checker.getExportsOfModule(found);
    const exported =
      exports.find((symbol) => symbol.name === name) ??
      checker.getTypeOfSymbol(found).getProperty(name);
    if (exported) return signatureOf(exported, checker);
    const names = exports.map((symbol) => symbol.name);
    const near = suggest(name, names);
    const hint = near
      ? `did you mean \`${near}\`?`
      : names.length > 0 && names.length <= 8
        ? `it exports ${listCode(names)}`
        : `declare it there as \`export function ${name}\``;
    return { problem: "it has no export of that name", hint };
  };

  private explainAbsence(module: string): ImportProblem {
    if (!isRelative(module)) {
      const wrap = "call it from a typed function in a file of your own, and import that";
      if (isBuiltin(module)) return { problem: "Node's types are not installed", hint: wrap };
      if (existsSync(resolve(this.directory, module)) && !module.startsWith("/"))
        return { problem: "no package has that name", hint: `for the file, write "./${module}"` };
      return {
        problem: "no package with types is installed under that name",
        hint: `install it; if it has no types, ${wrap}`,
      };
    }
    const path = resolve(this.directory, module);
    if (existsSync(path))
      return { problem: "it is not a TypeScript or JavaScript file that exports something" };
    const near = suggest(basename(path), namesIn(dirname(path)));
    return {
      problem: "the file does not exist",
      hint: near
        ? `did you mean "${posix.dirname(module)}/${near}"?`
        : "the path starts from the job's own folder",
    };
  }
}

function namesIn(directory: string): string[] {
  try {
    return readdirSync(directory);
  } catch {
    return [];
  }
}

function findNodeTypes(directory: string): string | undefined {
  const typeRoot = join(directory, "node_modules", "@types");
  if (existsSync(join(typeRoot, "node"))) return typeRoot;
  return dirname(directory) === directory ? undefined : findNodeTypes(dirname(directory));
}
