import { transform, type TransformResult } from "esbuild";
import { INTERNAL_MEMBERS } from "./internal-members.gen.js";

/**
 * Shortens a bundle, which also drops the comments that head each file's part with its path.
 * With WDSL_DEBUG set, functions keep their names, for profiles.
 *
 * esbuild has turned each top-level `const` and `let` into a `var`, which V8 must load on every use.
 * In the parts from our own files, those that nothing assigns to become constants again.
 * Within a function it is the other way round: `let` is shorter, and V8 sees that it never changes.
 */
export async function finishBundle(
  bundle: string,
  files: ReadonlySet<string>,
  isOurs: (file: string) => boolean,
  renamed?: RegExp,
): Promise<{ code: string; map: string }> {
  const original = bundle.split("\n");
  let inOurs = false;
  const lines = original.map((line, index) => {
    if (line.startsWith("// ") && files.has(line.slice(3))) inOurs = isOurs(line.slice(3));
    if (!inOurs) return line;
    if (isNeedlessField(original, index)) return "";
    if (/^ {2}#?\w+ = void 0;$/.test(line) && classAround(original, index) >= 0) {
      return line.replace(" = void 0", "");
    }
    return line.replace(/^var (?=\S+ = )/, "const ").replace(/^( +(?:for \()?)const /, "$1let   ");
  });
  const strip = (): Promise<TransformResult> =>
    transform(lines.join("\n"), {
      format: "esm",
      target: "node20",
      minifyWhitespace: true,
      minifySyntax: !process.env.WDSL_DEBUG,
      minifyIdentifiers: !process.env.WDSL_DEBUG,
      mangleProps: process.env.WDSL_DEBUG ? undefined : renamed,
      sourcemap: "external",
      sourcesContent: false,
      logLimit: 0,
    });
  const first = await strip();
  const assigned = first.warnings.filter(({ id }) => id === "assign-to-constant");
  for (const { location } of assigned.flatMap(({ notes }) => notes)) {
    if (location) lines[location.line - 1] = original[location.line - 1];
  }
  return assigned.length > 0 ? strip() : first;
}

/** The line where the class that holds this one starts, or -1. */
function classAround(lines: readonly string[], index: number): number {
  let first = index;
  while (first > 0 && lines[first].startsWith(" ")) first--;
  return /^var \S+ = class\b/.test(lines[first]) ? first : -1;
}

/** Whether a line declares a field that its constructor sets. V8 would box any double in it. */
function isNeedlessField(lines: readonly string[], index: number): boolean {
  const name = /^ {2}(\w+);$/.exec(lines[index])?.[1];
  const first = name === undefined ? -1 : classAround(lines, index);
  if (first < 0) return false;
  let inConstructor = false;
  for (let at = first + 1; lines[at]?.startsWith(" "); at++) {
    if (/^ {2}\S/.test(lines[at])) inConstructor = lines[at].startsWith("  constructor(");
    else if (inConstructor && lines[at].startsWith(`    this.${name} = `)) return true;
  }
  return false;
}

/** The runtime's internal members, but for any that the job uses, be it as a field of its own. */
export function membersToRename(module: string): RegExp {
  const used = new Set(module.match(/\w+/g));
  const names = INTERNAL_MEMBERS.split(/\s+/).filter((name) => name && !used.has(name));
  return new RegExp(`^(?:${names.join("|")})$`);
}
