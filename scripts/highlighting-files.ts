import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { textMateGrammar } from "../language/highlighting/textmate.js";
import { vimSyntax } from "../language/highlighting/vim.js";
import { languageWords } from "../language/highlighting/words.js";

const inLanguage = (path: string): string =>
  fileURLToPath(new URL(`../language/${path}`, import.meta.url));

/** The path of each generated file, and the text that it should hold. */
export function highlightingFiles(): [string, string][] {
  const words = languageWords(readFileSync(inLanguage("syntax/grammar.ohm"), "utf8"));
  const textMate = `${JSON.stringify(textMateGrammar(words), null, 2)}\n`;
  return [
    [inLanguage("editors/vscode/wdsl.tmLanguage.json"), textMate],
    [inLanguage("editors/vim/syntax/wdsl.vim"), vimSyntax(words)],
  ];
}
