// Every later stage walks the tree by recursion, so its depth is bounded before it is built.
import type { Diagnostics } from "../diagnostics/index.js";
import { CLOSERS, endsValue, isArrow, isCloser, trackBrackets, type Token } from "./tokens.js";

export const LIMITS = {
  /** Characters in a job. */
  fileSize: 200_000,
  /** Brackets inside one another. */
  nesting: 40,
  /** Operators, field accesses and calls in one expression, or branches in one `if`. */
  chain: 120,
  /** Stages that one row passes, from its source to an output. */
  stages: 200,
} as const;

/** What is known of the text directly inside one pair of brackets. */
interface Level {
  /** The parts of the current item so far. */
  chain: number;
  /** The longest chain inside that item's own brackets. */
  inner: number;
  /** The longest of both together, over all items. */
  longest: number;
}

export function checkLimits(tokens: readonly Token[], diagnostics: Diagnostics): boolean {
  const open: Token[] = [];
  const levels: Level[] = [{ chain: 0, inner: 0, longest: 0 }];
  let stages = 0;
  for (const [index, token] of tokens.entries()) {
    let level = levels[open.length];
    if (startsItem(token, tokens[Math.max(index - 1, 0)], open.at(-1)))
      level.chain = level.inner = 0;
    else if (lengthensChain(token)) level.chain++;
    trackBrackets(open, token);
    const closed = levels.splice(open.length + 1);
    level = levels[open.length] ??= { chain: 0, inner: 0, longest: 0 };
    level.inner = Math.max(level.inner, ...closed.map(({ longest }) => longest));
    level.longest = Math.max(level.longest, level.chain + level.inner);

    if (open.length > LIMITS.nesting) {
      diagnostics.report("nesting-too-deep", token.span, { limit: LIMITS.nesting });
      return false;
    }
    if (levels.reduce((sum, { chain }) => sum + chain, level.inner) > LIMITS.chain) {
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
  return !isCloser(token) && token.text !== ":" && token.text !== "=";
}
