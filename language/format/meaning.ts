import type { SyntaxTree } from "../syntax/tree.js";

/** Equal for two jobs that differ in layout alone: all their declarations and comments, in order. */
export function meaningOf({ declarations, comments }: SyntaxTree): string {
  return JSON.stringify(
    [declarations, comments.map(({ text }) => text.trimEnd())],
    (key, value: unknown) => (key === "span" || key === "operatorSpan" ? undefined : value),
  );
}
