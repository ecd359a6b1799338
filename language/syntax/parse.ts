import type { Diagnostics } from "../diagnostics/index.js";
import type { SourceText, Span } from "../source-text.js";
import { buildDeclaration } from "./build-declarations.js";
import { explainMismatch } from "./explain-mismatch.js";
import { asDeclarationKeyword } from "./keywords.js";
import { checkLimits, LIMITS } from "./limits.js";
import { between, buildName } from "./match.js";
import { matchDeclaration, type Mismatch } from "./ohm.js";
import { splitDeclarations } from "./split.js";
import { scan, textToMatch, type Token } from "./tokens.js";
import type { Declaration, InvalidDeclaration, SyntaxTree } from "./tree.js";

/** Keep one for each open document, and an edit costs only the declarations that it touches. */
export type ParseCache = Map<string, Declaration | Mismatch>;

export function parse(
  source: SourceText,
  diagnostics: Diagnostics,
  cache: ParseCache = new Map(),
): SyntaxTree {
  if (source.text.length > LIMITS.fileSize) {
    const span = { start: 0, end: 0 };
    diagnostics.report("file-too-large", span, { limit: LIMITS.fileSize });
    return { declarations: [{ kind: "invalid", otherNames: [], span }], comments: [] };
  }
  const { tokens, comments } = scan(source.text, diagnostics);
  const earlier = new Map(cache);
  cache.clear();
  const declarations = splitDeclarations(tokens).map((part) =>
    parseDeclaration(part, diagnostics, (text) => {
      const outcome = earlier.get(text) ?? read(text);
      cache.set(text, outcome);
      return outcome;
    }),
  );
  return { declarations, comments };
}

function parseDeclaration(
  tokens: readonly Token[],
  diagnostics: Diagnostics,
  readText: typeof read,
): Declaration {
  if (!checkLimits(tokens, diagnostics)) return outline(tokens);
  const { start } = tokens[0].span;
  // A data file given in place of a job is thousands of these, none worth a match.
  const hopeless = !asDeclarationKeyword(tokens[0].text);
  const outcome = hopeless ? { offset: 0, expected: [] } : readText(textToMatch(tokens));
  if ("kind" in outcome)
    return withSpans(outcome, (span) => ({ start: start + span.start, end: start + span.end }));
  explainMismatch(tokens, { ...outcome, offset: start + outcome.offset }, diagnostics);
  return outline(tokens);
}

export function read(text: string): Declaration | Mismatch {
  const match = matchDeclaration(text);
  return "rule" in match ? buildDeclaration(match) : match;
}

/** A copy of a node with all its spans moved. */
export function withSpans<Node>(node: Node, move: (span: Span) => Span): Node {
  if (typeof node !== "object" || node === null) return node;
  if (Array.isArray(node)) return node.map((item) => withSpans(item, move)) as Node;
  if ("start" in node) return move(node as unknown as Span) as Node;
  const copy = { ...node };
  for (const key in copy) copy[key] = withSpans(copy[key], move);
  return copy;
}

/** What can be told of a declaration without parsing it. */
function outline(tokens: readonly Token[]): InvalidDeclaration {
  const keyword = asDeclarationKeyword(tokens[0].text);
  const isName = (token: Token) => token.kind === "name";
  // `x = …` has lost its keyword, and `sourc x` has misspelt it.
  const named = !keyword && tokens.at(1)?.text === "=" ? tokens[0] : tokens.at(1);
  const others = tokens.filter((_, index) =>
    keyword === "import" ? index > 0 : tokens[index - 1]?.text === "lateData",
  );
  return {
    kind: "invalid",
    keyword,
    name:
      named && isName(named) && keyword !== "import" && keyword !== "test"
        ? buildName(named)
        : undefined,
    otherNames: others
      .filter((token) => isName(token) && !["as", "from"].includes(token.text))
      .map(buildName),
    span: between(tokens[0], tokens[tokens.length - 1]),
  };
}
