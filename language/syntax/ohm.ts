// The only module that knows Ohm. It hands out plain data.
import { existsSync, readFileSync } from "node:fs";
import * as ohm from "ohm-js";
import type { Span } from "../source-text.js";

/** A rule of `grammar.ohm` that matched. Marks are left out, and words have no children. */
export interface Match {
  readonly rule: string;
  readonly text: string;
  readonly span: Span;
  readonly children: readonly Match[];
}

export interface Mismatch {
  /** The furthest point that the grammar reached. */
  readonly offset: number;
  /** What could have come there: marks and keywords as written, and the likes of "a name". */
  readonly expected: readonly string[];
}

// Ohm's own declarations leave these out.
interface Recipes {
  makeRecipe(recipe: unknown): ohm.Grammar;
}

interface FailedMatch {
  getRightmostFailurePosition(): number;
  getRightmostFailures(): { getText(): string }[];
}

/** Compiling the grammar takes longer than checking a job, so the package ships it compiled. */
export const RECIPE_FILE = new URL("./grammar.json", import.meta.url);

const grammar = existsSync(RECIPE_FILE)
  ? (ohm as unknown as Recipes).makeRecipe(JSON.parse(readFileSync(RECIPE_FILE, "utf8")))
  : ohm.grammar(readFileSync(new URL("./grammar.ohm", import.meta.url), "utf8"));

export function grammarRecipe(): string {
  return (grammar as unknown as { toRecipe(): string }).toRecipe();
}

const semantics = grammar.createSemantics().addOperation<Match[]>("matches", {
  _terminal: () => [],
  _iter: (...children) => children.flatMap(matchesOf),
  _nonterminal(...nodes) {
    const span = { start: this.source.startIdx, end: this.source.endIdx };
    // Ohm groups the parts of a repetition by column, not in the order of the text.
    const children = /^[A-Z]/.test(this.ctorName)
      ? nodes.flatMap(matchesOf).sort((a, b) => a.span.start - b.span.start)
      : [];
    return [{ rule: this.ctorName, text: this.sourceString, span, children }];
  },
});

function matchesOf(node: ohm.Node): Match[] {
  return node.matches();
}

export function matchDeclaration(text: string): Match | Mismatch {
  const result = grammar.match(text);
  if (result.succeeded()) return semantics(result).matches()[0];
  const failed = result as unknown as FailedMatch;
  return {
    offset: failed.getRightmostFailurePosition(),
    expected: failed.getRightmostFailures().map((failure) => failure.getText()),
  };
}
