import js from "@eslint/js";
import { Linter } from "eslint";
import { fileURLToPath } from "node:url";
import { ts } from "ts-morph";
import typescript from "typescript-eslint";
import { createProject } from "../../compiler/targets/typescript/verify.js";

export interface Module {
  /** What to print if it has faults. */
  readonly origin: string;
  readonly code: string;
}

const MODULES_PER_PROJECT = 200;

/** Loading the runtime's types is the slow part, so many modules share one project. */
export function typeFaults(modules: readonly Module[]) {
  const faults: string[] = [];
  for (let from = 0; from < modules.length; from += MODULES_PER_PROJECT) {
    const project = createProject();
    const batch = modules.slice(from, from + MODULES_PER_PROJECT);
    const files = batch.map(({ code }, index) =>
      project.createSourceFile(fileURLToPath(new URL(`${index}.gen.ts`, import.meta.url)), code),
    );
    const program = project.getProgram().compilerObject;
    files.forEach(({ compilerNode: file }, index) => {
      const [problem] = [
        ...program.getSyntacticDiagnostics(file),
        ...program.getSemanticDiagnostics(file),
      ];
      if (problem === undefined) return;
      const { line } = file.getLineAndCharacterOfPosition(problem.start ?? 0);
      faults.push(
        describe(batch[index], ts.flattenDiagnosticMessageText(problem.messageText, " "), line),
      );
    });
  }
  return faults;
}

export function lintFaults(modules: readonly Module[]) {
  const linter = new Linter();
  const rules = [js.configs.recommended, ...typescript.configs.recommended] as Linter.Config[];
  return modules.flatMap((module) =>
    linter
      .verify(module.code, rules, "job.gen.ts")
      .slice(0, 1)
      .map(({ message, ruleId, line }) => describe(module, `${ruleId}: ${message}`, line - 1)),
  );
}

function describe({ origin, code }: Module, message: string, line: number) {
  return `${message}\n  in: ${code.split("\n")[line]?.trim()}\n${origin}`;
}
