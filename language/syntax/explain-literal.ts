// Mistakes inside one word: strings, numbers, durations and characters that do not belong.
import type { Diagnostics } from "../diagnostics/index.js";
import type { Failure } from "./failure.js";
import { durationLiteral, numberValue, UNIT_MILLISECONDS } from "./literals.js";
import { between } from "./match.js";
import type { Token } from "./tokens.js";

const UNIT_SPELLINGS: readonly (readonly [RegExp, number])[] = [
  [/^(ms|msecs?|millis?|milliseconds?)$/i, UNIT_MILLISECONDS.ms],
  [/^(s|secs?|seconds?)$/i, UNIT_MILLISECONDS.s],
  // `1M` could as well mean a month or a million.
  [/^(m|[Mm]ins?|[Mm]inutes?|MINUTES?)$/, UNIT_MILLISECONDS.m],
  [/^(h|hrs?|hours?)$/i, UNIT_MILLISECONDS.h],
  [/^(d|days?)$/i, UNIT_MILLISECONDS.d],
  [/^(w|wks?|weeks?)$/i, 7 * UNIT_MILLISECONDS.d],
];

const NUMBER = /^\d(_?\d)*(\.\d(_?\d)*)?(e[+-]?\d(_?\d)*)?$/i;
const DURATION = /^(\d(_?\d)*(ms|s|m|h|d))+$/;

export function explainLiteral(failure: Failure, diagnostics: Diagnostics): boolean {
  const { found, previous, expected } = failure;
  if (!found) return false;
  const { text, span } = found;
  switch (found.kind) {
    case "unclosedComment":
      diagnostics.report("unclosed-comment", { start: span.start, end: span.start + 2 });
      return true;
    case "unclosedQuote":
      diagnostics.report("unclosed-quote", span, { quote: text[0] });
      return true;
    case "curlyQuote":
      diagnostics.report("curly-quotes", span, { content: text.replace(/^.|[“”‘’"']$/g, "") });
      return true;
    case "stray":
      diagnostics.report("unexpected-character", span, { character: text });
      return true;
    case "string":
      return expected.has("a string") && explainEscape(found, diagnostics);
    case "number":
      return expected.has("a number") && explainNumber(found, diagnostics);
    case "name": {
      const spaced = previous.kind === "number" && !found.startsLine && failure.next?.text !== ":";
      const meant = spaced ? durationMeant(previous.text + text) : undefined;
      if (meant) diagnostics.report("invalid-duration", between(previous, found), { meant });
      return meant !== undefined;
    }
    default:
      return false;
  }
}

function explainEscape({ text, span }: Token, diagnostics: Diagnostics): boolean {
  const escapes = [...text.matchAll(/\\(?:u[\da-fA-F]{4}|["'\\/bfnrt]|([^]))/gu)];
  const invalid = escapes.find(([, unknown]) => unknown !== undefined);
  if (!invalid) return false;
  const start = span.start + invalid.index;
  diagnostics.report(
    "invalid-escape",
    { start, end: start + invalid[0].length },
    { escape: invalid[0] },
  );
  return true;
}

function explainNumber({ text, span }: Token, diagnostics: Diagnostics): boolean {
  if (NUMBER.test(text) || DURATION.test(text)) return false;
  const meant = durationMeant(text);
  if (meant || /^[\d.]+(mo|months?|y|years?|M|us|µs|ns|[smhd]\d+)$/.test(text)) {
    diagnostics.report("invalid-duration", span, { meant });
  } else {
    diagnostics.report("invalid-number", span, { text });
  }
  return true;
}

/** The right spelling of the likes of `5min` and `1.5h`. */
function durationMeant(text: string): string | undefined {
  const [, amount = "", unit = ""] = /^([\d_.]+)([a-z]+)$/i.exec(text) ?? [];
  const size = UNIT_SPELLINGS.find(([pattern]) => pattern.test(unit))?.[1] ?? NaN;
  const milliseconds = Number((numberValue(amount) * size).toPrecision(15));
  return Number.isSafeInteger(milliseconds) ? durationLiteral(milliseconds) : undefined;
}
