// What the catalogue's tables are written with.
import type { Span } from "../source-text.js";
import { describeName } from "../types.js";
import type { Fix, Severity, Wording } from "./diagnostic.js";
import { suggest } from "./suggest.js";

export interface Entry<Details> {
  readonly severity: Severity;
  /** One line for the reference. */
  readonly summary: string;
  readonly word: (details: Details, span: Span) => Wording;
}

/** `"unknown-field": error("A field that the row lacks.", ({ name }: { name: string }) => …)` */
export function error<Details = void>(
  summary: string,
  word: Entry<Details>["word"],
): Entry<Details> {
  return { severity: "error", summary, word };
}

export function warning<Details = void>(
  summary: string,
  word: Entry<Details>["word"],
): Entry<Details> {
  return { severity: "warning", summary, word };
}

export function replaceWith(span: Span, text: string): Fix {
  return { label: text === "" ? "Remove it" : `Write \`${text.trim()}\``, edits: [{ span, text }] };
}

/** A hint and a fix for a misspelt name at `span`, or nothing if no candidate is close. */
export function didYouMean(
  name: string,
  candidates: Iterable<string>,
  span: Span,
): Pick<Wording, "hint" | "fix"> {
  const closest = suggest(name, candidates);
  if (closest === undefined) return {};
  const spelling = describeName(closest);
  return { hint: `did you mean \`${closest}\`?`, fix: replaceWith(span, spelling) };
}

/** "a, b or c" */
export function listWords(words: readonly string[], conjunction: "and" | "or" = "or"): string {
  if (words.length < 2) return words.join("");
  return `${words.slice(0, -1).join(", ")} ${conjunction} ${words.at(-1)}`;
}

/** "`a`, `b` or `c`" */
export function listCode(words: readonly string[], conjunction: "and" | "or" = "or"): string {
  return listWords(
    words.map((word) => `\`${word}\``),
    conjunction,
  );
}
