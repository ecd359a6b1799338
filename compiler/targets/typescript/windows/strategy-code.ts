import type { CodeWriter } from "../code/index.js";
import type { WindowContext } from "./window-context.js";

/** What a strategy builds its `push` from. There, `row` and `time` are in scope, and `key` is set. */
export interface PushParts {
  readonly context: WindowContext;
  readonly writer: CodeWriter;
  /** The text of the time that places the row. */
  readonly time: string;
  /** The statement that adds the row to `slot`. */
  readonly add: string;
  /** The statement for a row that no window took. */
  readonly refuse: string;
}

/** What a strategy adds to the operator's class. */
export interface StrategyCode {
  /** The runtime class that it extends, with type arguments. */
  readonly base: string;
  readonly push: string;
  /** What is left of `push` for a row that is on time and whose `slot` is known, if it can be. */
  readonly addToSlot?: string;
  /** Entries of the settings object, beyond those that all operators have. */
  readonly settings?: readonly string[];
}
