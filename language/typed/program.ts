// A checked job: a graph of streams, from sources to outputs.
import type { SourceText, Span } from "../source-text.js";
import type { RecordType, Type } from "../types.js";
import type { Expression, TimeDomain, Variable } from "./code.js";
import type { Window } from "./windows.js";

export interface EventTime {
  /** What `at` and `watermark` read. */
  readonly row: Variable;
  /** A plain `timestamp`: a field, or any expression of the row. */
  readonly at: Expression;
  readonly outOfOrder: number;
  /** A `timestamp?` that replaces the `outOfOrder` rule. */
  readonly watermark?: Expression;
  readonly idleAfter?: number;
  readonly maxAhead?: number;
}

interface StreamBase {
  /** The declaration that this step belongs to: a source, stream, output or `lateData` name. */
  readonly name: string;
  readonly rowType: Type;
  /** The time that a window on this stream uses by default. */
  readonly time?: TimeDomain;
  readonly span: Span;
}

export interface SourceStream extends StreamBase {
  readonly kind: "source";
  readonly rowType: RecordType;
  readonly eventTime?: EventTime;
}

/** `value` is a bool for `filter`, the new row for `map`, and a list of rows for `flatMap`. */
export interface RowStream extends StreamBase {
  readonly kind: "filter" | "map" | "flatMap";
  readonly input: Stream;
  readonly row: Variable;
  readonly value: Expression;
}

/** A join is a union too: of two maps that put each side's rows in a field of their own. */
export interface UnionStream extends StreamBase {
  readonly kind: "union";
  readonly inputs: readonly Stream[];
}

export interface WindowStream extends StreamBase {
  readonly kind: "window";
  readonly input: Stream;
  readonly window: Window;
}

export interface LateStream extends StreamBase {
  readonly kind: "late";
  readonly of: WindowStream;
}

/** Identity matters: a stream that two pipelines read is one object. */
export type Stream = SourceStream | RowStream | UnionStream | WindowStream | LateStream;

export interface Output {
  readonly name: string;
  /** Its rows are records. */
  readonly stream: Stream;
  readonly span: Span;
}

/** A constant, as the generated code holds it. */
export type Value =
  string | number | boolean | null | readonly Value[] | { readonly [field: string]: Value };

export type TestStep = { readonly span: Span } & (
  | { readonly kind: "send"; readonly source: SourceStream; readonly rows: readonly Value[] }
  /** Without a source, the watermark of every event-time source. */
  | { readonly kind: "watermark"; readonly source?: SourceStream; readonly time: number }
  | { readonly kind: "clock"; readonly time: number }
  | { readonly kind: "end" }
  /** All that the output has had since the last `expect` on it. A row may leave fields out. */
  | { readonly kind: "expect"; readonly output: Output; readonly rows: readonly Value[] }
);

export interface Test {
  readonly name: string;
  readonly steps: readonly TestStep[];
  readonly span: Span;
}

export interface Program {
  readonly source: SourceText;
  /** All three in written order. */
  readonly sources: readonly SourceStream[];
  readonly outputs: readonly Output[];
  readonly tests: readonly Test[];
}
