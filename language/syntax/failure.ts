import type { Span } from "../source-text.js";
import type { Mismatch } from "./ohm.js";
import { trackBrackets, type Token } from "./tokens.js";

/** The place where a declaration stopped making sense. */
export interface Failure {
  readonly tokens: readonly Token[];
  /** Absent at the end of the declaration. */
  readonly found?: Token;
  readonly previous: Token;
  readonly beforePrevious?: Token;
  readonly next?: Token;
  /** The empty span straight after the previous token. */
  readonly gap: Span;
  /** The innermost bracket that is open here. */
  readonly bracket?: Token;
  /** Outside all brackets in a `stream` or an `output`. */
  readonly betweenStages: boolean;
  readonly expected: ReadonlySet<string>;
}

export function locateFailure(tokens: readonly Token[], { offset, expected }: Mismatch): Failure {
  const before = tokens.filter((token) => token.span.end <= offset);
  const open: Token[] = [];
  for (const token of before) trackBrackets(open, token);
  const previous = before.at(-1) ?? tokens[0];
  return {
    tokens,
    found: tokens.at(before.length),
    previous,
    beforePrevious: before.at(-2),
    next: tokens.at(before.length + 1),
    gap: { start: previous.span.end, end: previous.span.end },
    bracket: open.at(-1),
    betweenStages: open.length === 0 && ["stream", "output"].includes(tokens[0].text),
    expected: new Set(expected),
  };
}
