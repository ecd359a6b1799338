import { positionAt, type SourceText, type Span } from "../../language/source-text.js";

const QUOTE_LENGTH = 84;

/** Line ends that part two fields or statements become commas. */
function onOneLine(text: string): string {
  return text.replace(/(?<=[\p{L}\p{N}?)\]"`])\s*\n\s*(?=[\p{L}`])/gu, ", ");
}

/** How generated code refers to the job's own text. */
export class JobText {
  constructor(
    private readonly source: SourceText,
    private readonly commentText: (text: string) => string,
  ) {}

  /** Without folders, so that the output is the same from any folder. */
  get fileName(): string {
    return this.source.name.split(/[\\/]/).at(-1) ?? this.source.name;
  }

  place(span: Span): string {
    const { line, column } = positionAt(this.source, span.start);
    return `${this.fileName}:${line}:${column}`;
  }

  excerpt(span: Span): string {
    const text = [...this.commentText(onOneLine(this.source.text.slice(span.start, span.end)))];
    const shortened = `${text.slice(0, QUOTE_LENGTH).join("")}${this.ellipsis}`;
    return text.length > QUOTE_LENGTH ? shortened : text.join("");
  }

  quote(span: Span): string {
    return `line ${positionAt(this.source, span.start).line}: ${this.excerpt(span)}`;
  }

  private get ellipsis(): string {
    return this.commentText("…");
  }
}
