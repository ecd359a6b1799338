import { transform, type TransformResult } from "esbuild";
import { INTERNAL_MEMBERS } from "./internal-members.gen.js";

/**
 * Shortens a bundle, which also drops the comments that head each file's part with its path.
 * With WDSL_DEBUG set, functions keep their names, for profiles.
 *
 * esbuild has turned each top-level `const` and `let` into a `var`, which V8 must load on every use.
 * In the parts from our own files, those that nothing assigns to become constants again.
 */
export async function finishBundle(
  bundle: string,
  files: ReadonlySet<string>,
  isOurs: (file: string) => boolean,
  renamed?: RegExp,
): Promise<{ code: string; map: string }> {
  const original = bundle.split("\n");
  let inOurs = false;
  const lines = original.map((line) => {
    if (line.startsWith("// ") && files.has(line.slice(3))) inOurs = isOurs(line.slice(3));
    return inOurs ? line.replace(/^var (?=\S+ = )/, "const ") : line;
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

/** The runtime's internal members, but for any that the job uses, be it as a field of its own. */
export function membersToRename(module: string): RegExp {
  const used = new Set(module.match(/\w+/g));
  const names = INTERNAL_MEMBERS.split(/\s+/).filter((name) => name && !used.has(name));
  return new RegExp(`^(?:${names.join("|")})$`);
}
