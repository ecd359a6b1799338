// No word is reserved. These lists only guide the recovery from errors.
import type { DeclarationKeyword } from "./tree.js";

export const DECLARATION_KEYWORDS: readonly DeclarationKeyword[] = [
  "source",
  "stream",
  "output",
  "const",
  "fn",
  "import",
  "aggregate",
  "assigner",
  "trigger",
  "evictor",
  "test",
];

export const STAGE_KEYWORDS: readonly string[] = [
  "filter",
  "map",
  "flatMap",
  "keyBy",
  "window",
  "trigger",
  "evictor",
  "allowedLateness",
  "lateData",
  "aggregate",
  "reduce",
  "fold",
  "process",
];

export function asDeclarationKeyword(word: string): DeclarationKeyword | undefined {
  return DECLARATION_KEYWORDS.find((keyword) => keyword === word);
}
