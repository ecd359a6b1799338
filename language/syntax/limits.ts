// Every later stage walks the tree by recursion, so its depth is bounded before it is built.
import type { Diagnostics } from "../diagnostics/index.js";
import { CLOSERS, endsValue, isArrow, isCloser, trackBrackets, type Token } from "./tokens.js";

export const LIMITS = {
  /** Characters in a job. */
  fileSize: 200_000,
  /** Brackets inside one another. */
  nesting: 40,
  /** Operators, field accesses and calls in one expression, or branches in one `if`. */
  chain: 250,
  /** Stages in one pipeline. */
  stages: 200,
} as const;

export function checkLimits(tokens: readonly Token[], diagnostics: Diagnostics): boolean {
  const open: Token[] = [];
  // The length of the chain so far: outside all brackets, then inside each open one.
  const chains = [0];
  let stages = 0;
  for (const [index, token] of tokens.entries()) {
    const previous = tokens[Math.max(index - 1, 0)];
    const depth = open.length;
    if (startsItem(token, previous, open.at(-1))) chains[depth] = 0;
    else if (lengthensChain(token)) chains[depth]++;
    trackBrackets(open, token);
    chains.length = open.length + 1;
    chains[open.length] ??= 0;

    if (open.length > LIMITS.nesting) {
      diagnostics.report("nesting-too-deep", token.span, { limit: LIMITS.nesting });
      return false;
    }
    if (chains.reduce((sum, length) => sum + length) > LIMITS.chain) {
      diagnostics.report("chain-too-long", token.span, { limit: LIMITS.chain });
      return false;
    }
    if (isArrow(token) && ++stages > LIMITS.stages) {
      diagnostics.report("pipeline-too-long", token.span, { limit: LIMITS.stages });
      return false;
    }
  }
  return true;
}

function startsItem(token: Token, previous: Token, bracket: Token | undefined): boolean {
  if (token.text === "," || token.text === ";" || isArrow(token)) return true;
  const inBraces = bracket?.text === "{";
  return (
    inBraces &&
    token.startsLine &&
    token.kind === "name" &&
    token.text !== "else" &&
    endsValue(previous)
  );
}

function lengthensChain(token: Token): boolean {
  if (token.kind !== "mark") return token.text === "else";
  if (CLOSERS.has(token.text)) return token.text !== "{";
  return !isCloser(token) && token.text !== ":";
}
