import type { Block, State } from "../../typed/index.js";
import type { Type } from "../../types.js";

/** What a block may do. With no more than `what`, it may change state and `return` bare. */
export interface BlockRules {
  /** The block's name in messages: "`add`", "`fn score`". */
  readonly what: string;
  /** Every path returns a value, of this type or of one that is inferred. */
  readonly returns?: { readonly type?: Type };
  /** It answers `fire`, `purge`, `fireAndPurge` or `continue`, and may set and delete timers. */
  readonly trigger?: boolean;
  /** It may set and delete timers, but gives no answer: `onMerge`. */
  readonly timers?: boolean;
  readonly emits?: { readonly type?: Type };
  readonly readOnlyState?: boolean;
  /** `state` and `keyState` may stand at its top level: `process`. */
  readonly declaresState?: boolean;
}

export interface CheckedBlock {
  readonly body: Block;
  /** `never` unless the rules have `returns`. */
  readonly returned: Type;
  /** Undefined if no `emit` is written. */
  readonly emitted?: Type;
  readonly states: readonly State[];
  readonly keyStates: readonly State[];
}
