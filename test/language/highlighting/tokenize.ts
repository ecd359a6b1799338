// Runs the committed grammar through the tokenizer that VS Code uses.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const GRAMMAR = new URL("../../../language/editors/vscode/wdsl.tmLanguage.json", import.meta.url);
const engine = createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm");

const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(readFileSync(engine)).then(() => oniguruma),
  loadGrammar: async () => JSON.parse(readFileSync(GRAMMAR, "utf8")),
});
const grammar = await registry.loadGrammar("source.wdsl");

/** Each token has its innermost scope. `open` counts the rules that the text leaves unfinished. */
export function tokenize(text) {
  let stack = textmate.INITIAL;
  const tokens = text.split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, stack);
    stack = result.ruleStack;
    return result.tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex),
      scope: scopes.at(-1),
    }));
  });
  return { tokens, open: stack.depth - 1 };
}
