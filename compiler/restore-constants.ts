/**
 * esbuild turns each top-level `const` of a bundle into a `var`, which V8 must load on every use.
 * This turns them back in the parts that come from our own files; a comment with its path heads each.
 * Those parts may give no top-level `let` a first value: esbuild then refuses the result.
 */
export function restoreConstants(
  bundle: string,
  files: ReadonlySet<string>,
  isOurs: (file: string) => boolean,
): string {
  let inOurs = false;
  const lines = bundle.split("\n").map((line) => {
    if (line.startsWith("// ") && files.has(line.slice(3))) inOurs = isOurs(line.slice(3));
    return inOurs ? line.replace(/^var (?=\S+ = )/, "const ") : line;
  });
  return lines.join("\n");
}
