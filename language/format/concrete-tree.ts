// A job with all its tokens, parentheses and spellings, which the syntax tree leaves out.
import { Diagnostics } from "../diagnostics/index.js";
import { buildDeclaration } from "../syntax/build-declarations.js";
import { checkLimits, LIMITS } from "../syntax/limits.js";
import { matchDeclaration, type Match } from "../syntax/ohm.js";
import { splitDeclarations } from "../syntax/split.js";
import { CLOSERS, isCloser, scan, textToMatch, type Token } from "../syntax/tokens.js";
import type { SyntaxTree } from "../syntax/tree.js";

/** A rule of the grammar that has two parts or more. */
export interface Phrase {
  readonly kind: "phrase";
  readonly rule: string;
  readonly parts: readonly Part[];
}

export interface Brackets {
  readonly kind: "brackets";
  readonly rule: string;
  readonly open: Token;
  readonly items: readonly Part[];
  readonly close: Token;
}

/** Commas and semicolons are no parts: the layout decides where they are needed. */
export type Part = Token | Phrase | Brackets;

export interface ConcreteTree {
  readonly text: string;
  readonly tokens: readonly Token[];
  readonly declarations: readonly Part[];
  readonly syntax: SyntaxTree;
}

/** Undefined if the text does not parse. */
export function readConcreteTree(text: string): ConcreteTree | undefined {
  if (text.length > LIMITS.fileSize) return undefined;
  const diagnostics = new Diagnostics();
  const { tokens, comments } = scan(text, diagnostics);
  if (diagnostics.all.length > 0) return undefined;
  const declarations: Part[] = [];
  const matches: Match[] = [];
  for (const own of splitDeclarations(tokens)) {
    const match = checkLimits(own, diagnostics) && matchDeclaration(textToMatch(own));
    if (!match || !("rule" in match)) return undefined;
    matches.push(match);
    const pending = own.filter((token) => !isSeparator(token)).reverse();
    declarations.push(takePart(match, pending, own[0].span.start));
  }
  const syntax = { declarations: matches.map(buildDeclaration), comments };
  return { text, tokens, declarations, syntax };
}

export function isSeparator({ text }: Token): boolean {
  return text === "," || text === ";";
}

export function firstToken(part: Part): Token {
  if (part.kind === "phrase") return firstToken(part.parts[0]);
  return part.kind === "brackets" ? part.open : part;
}

/** The text of a part that is one token. */
export function wordOf(part: Part | undefined): string | undefined {
  return part && "text" in part ? part.text : undefined;
}

/** Takes the tokens of a match from `pending`, which holds the next one last. */
function takePart(match: Match, pending: Token[], origin: number): Part {
  const { rule } = match;
  const parts: Part[] = [];
  let opener: { open: Token; index: number } | undefined;
  const takeTokens = (end: number): void => {
    while (pending.length > 0 && pending[pending.length - 1].span.start < origin + end) {
      const token = pending.pop() as Token;
      if (CLOSERS.has(token.text)) {
        opener = { open: token, index: parts.length };
      } else if (opener && isCloser(token)) {
        const items = parts.splice(opener.index);
        parts.push({ kind: "brackets", rule, open: opener.open, items, close: token });
      } else {
        parts.push(token);
      }
    }
  };
  for (const child of match.children.filter((child) => /^[A-Z]/.test(child.rule))) {
    takeTokens(child.span.start);
    parts.push(takePart(child, pending, origin));
  }
  takeTokens(match.span.end);
  return parts.length === 1 ? parts[0] : { kind: "phrase", rule, parts };
}
