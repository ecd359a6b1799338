// How a job will run. Nothing here knows a target.
import type {
  Aggregate,
  Expression,
  Output,
  Program,
  SourceStream,
  Stream,
  Variable,
  WindowStream,
} from "../../language/typed/index.js";
import type { Type } from "../../language/types.js";
import type { SourceUsage } from "./source-usage.js";

export interface PlanOptions {
  /** False asks for the general plan and the general readers everywhere. */
  readonly optimize: boolean;
}

/** `general` runs any window and is the reference. The others give its results, faster. */
export type Strategy = "general" | "grid" | "slices" | "sessions" | "count" | "slidingCount";

/** An incremental function as aggregates: `reduce` and `fold` become one each. */
export interface Accumulation {
  readonly row: Variable;
  readonly aggregates: readonly Aggregate[];
  readonly result: Expression;
  /** True for `reduce`, which has no result over no rows. */
  readonly needsRows: boolean;
}

/** A key that is a source's field, unchanged, so that the reader can look it up. */
export interface SourceField {
  readonly source: SourceStream;
  /** The names from the top-level field down. */
  readonly path: readonly string[];
  readonly type: Type;
}

/** The field that gives a key, for each source whose rows reach the window. */
export type Origin = readonly SourceField[];

export interface WindowPlan {
  readonly stream: WindowStream;
  readonly strategy: Strategy;
  /** Why this strategy and no faster one, in the user's terms. */
  readonly reason: string;
  /** True if some plan could slice this window, so that every plan must be able to take over. */
  readonly slicesFit: boolean;
  /** Why the window keeps its rows. Undefined if it keeps accumulators only. */
  readonly buffersBecause?: string;
  /** True if it keeps them as values in one log for each window, and not as objects. */
  readonly logsRows: boolean;
  /** True if it keeps them as values in one chain for each key and window. */
  readonly packsRows: boolean;
  readonly accumulation?: Accumulation;
  /** One for each key. */
  readonly keyOrigins: readonly (Origin | undefined)[];
}

/** Whatever takes a stream's rows. A `late` stream takes its window's late rows instead. */
export type Consumer =
  Exclude<Stream, SourceStream> | { readonly kind: "output"; readonly output: Output };

export interface Plan extends PlanOptions {
  readonly program: Program;
  /** Every source and every stream that reaches an output, each after all that feed it. */
  readonly streams: readonly Stream[];
  readonly consumers: ReadonlyMap<Stream, readonly Consumer[]>;
  /** In the order of `program.sources`. */
  readonly sources: readonly SourceUsage[];
  /** In the order of `streams`. */
  readonly windows: ReadonlyMap<WindowStream, WindowPlan>;
  /** The streams whose rows something may hold on to. */
  readonly keptStreams: ReadonlySet<Stream>;
}
