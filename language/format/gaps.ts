// What stands between two tokens. A line end there may separate statements, so a comment forces
// one only in a gap that had one already.
import { builders, type Doc } from "./documents.js";
import type { Span } from "../source-text.js";
import type { Token } from "../syntax/tokens.js";
import type { Comment } from "../syntax/tree.js";
import { isSeparator, type ConcreteTree } from "./concrete-tree.js";

const { hardline, join, lineSuffix, literalline } = builders;

export interface Gap extends Span {
  readonly comments: readonly Comment[];
  /** Where its first comma or semicolon is. */
  readonly separator?: number;
}

export interface GapStyle {
  /** What goes there when no comment ends the line. */
  readonly space: Doc;
  /** A comma or the like. */
  readonly mark?: Doc;
  /** Where blank lines are kept, besides those between comments. */
  readonly blankFirst?: boolean;
  readonly blankLast?: boolean;
  /** A closing bracket or the end of the file comes next, and no comment belongs to that. */
  readonly closes?: boolean;
}

export class Gaps {
  private readonly text: string;
  private readonly gaps = new Map<Token | undefined, Gap>();

  constructor({ text, tokens, syntax: { comments } }: ConcreteTree) {
    this.text = text;
    let start = 0;
    let taken = 0;
    let separator: number | undefined;
    for (const token of [...tokens, undefined]) {
      const end = token?.span.start ?? text.length;
      if (token && isSeparator(token)) {
        separator ??= end;
        continue;
      }
      const first = taken;
      while (taken < comments.length && comments[taken].span.start < end) taken++;
      this.gaps.set(token, { start, end, comments: comments.slice(first, taken), separator });
      start = token?.span.end ?? end;
      separator = undefined;
    }
  }

  /** Without a token, the gap at the end of the file. */
  before(token: Token | undefined): Gap {
    return this.gaps.get(token) as Gap;
  }

  endsLine({ start, end }: Span): boolean {
    return this.text.slice(start, end).includes("\n");
  }

  /** In two parts, since a closing bracket is indented less than the comments before it. */
  print(token: Token | undefined, style: GapStyle): [comments: Doc, space: Doc] {
    const gap = this.before(token);
    const { trailing, lineEnding, leading } = this.sort(gap, style.closes ?? false);
    const comments: Doc[] = [trailing.map((comment) => [" ", textOf(comment)]), style.mark ?? ""];
    let start = trailing.at(-1)?.span.end ?? gap.start;
    for (const [index, comment] of lineEnding.entries()) {
      const before = { start, end: comment.span.start };
      const blank = (index > 0 || style.blankFirst) && this.hasBlankLine(before);
      if (this.endsLine(before)) comments.push(hardline, blank ? hardline : "", textOf(comment));
      // A long comment is no reason to break up the code before it.
      else if (comment.kind === "line") comments.push(lineSuffix([" ", textOf(comment)]));
      else comments.push(" ", textOf(comment));
      start = comment.span.end;
    }
    let space = lineEnding.length > 0 ? hardline : style.space;
    if (style.blankLast && this.hasBlankLine({ start, end: leading[0]?.span.start ?? gap.end })) {
      space = [hardline, hardline];
    }
    if (space === "" && leading.length > 0 && gap.start > 0) space = " ";
    return [comments, [space, leading.map((comment) => [textOf(comment), " "])]];
  }

  /** Comments that cling to the token before, that stand before a line end, or that cling to the next. */
  private sort({ start, end, comments, separator }: Gap, closes: boolean) {
    const trailsUntil = closes ? end : (separator ?? start);
    const trailing = comments.filter(
      ({ kind, span }) =>
        kind === "block" && span.end <= trailsUntil && !this.endsLine({ start, end: span.end }),
    );
    const rest = comments.slice(trailing.length);
    const leading = closes
      ? []
      : rest.filter(({ span }) => !this.endsLine({ start: span.end, end }));
    return { trailing, lineEnding: rest.slice(0, rest.length - leading.length), leading };
  }

  private hasBlankLine({ start, end }: Span): boolean {
    return /\n[^\S\n]*\n/.test(this.text.slice(start, end));
  }
}

function textOf({ text }: Comment): Doc {
  return join(literalline, text.trimEnd().split("\n"));
}
