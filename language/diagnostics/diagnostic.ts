import type { Span } from "../source-text.js";

export type Severity = "error" | "warning";

export interface TextEdit {
  readonly span: Span;
  readonly text: string;
}

/** A change that an editor can offer to make. */
export interface Fix {
  readonly label: string;
  readonly edits: readonly TextEdit[];
}

/** Another place in the job that explains the problem, such as an earlier definition. */
export interface Related {
  readonly span: Span;
  readonly message: string;
}

export interface Wording {
  /** What is wrong, in the user's terms. Code goes in backticks. */
  readonly message: string;
  /** What to do about it. */
  readonly hint?: string;
  readonly related?: readonly Related[];
  readonly fix?: Fix;
}

export interface Diagnostic extends Wording {
  readonly severity: Severity;
  readonly code: string;
  readonly span: Span;
}
