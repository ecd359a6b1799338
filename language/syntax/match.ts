// Ways to pick a match apart.
import type { Span } from "../source-text.js";
import type { Match } from "./ohm.js";
import type { Name } from "./tree.js";

export function all(match: Match, ...rules: string[]): Match[] {
  return match.children.filter((child) => rules.includes(child.rule));
}

export function one(match: Match, ...rules: string[]): Match {
  const [child] = all(match, ...rules);
  if (!child) throw new Error(`${match.rule} has no ${rules.join(" or ")}`);
  return child;
}

export function optional<Built>(
  match: Match,
  rule: string,
  build: (child: Match) => Built,
): Built | undefined {
  const [child] = all(match, rule);
  return child && build(child);
}

export function between(first: { span: Span }, last: { span: Span }): Span {
  return { start: first.span.start, end: last.span.end };
}

export function buildName({ text, span }: Pick<Match, "text" | "span">): Name {
  const quoted = text.startsWith("`");
  return { text: quoted ? text.slice(1, -1) : text, quoted, span };
}

export function nameOf(match: Match): Name {
  return buildName(one(match, "name"));
}

export function namesOf(match: Match): Name[] {
  return all(match, "name").map(buildName);
}
