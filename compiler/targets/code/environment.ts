import type {
  ContextName,
  Expression,
  State,
  TimeDomain,
  TriggerAction,
} from "../../../language/typed/index.js";

/** How the surrounding generated code spells the things that it owns. */
export interface CodeEnvironment {
  /** Names that the surrounding generated code uses, which locals must avoid. */
  reserved?: readonly string[];
  context?(name: ContextName): string;
  /** Any expression, such as `this.total[slot]` or `this.seen[slot] === 1`. */
  readState?(state: State, of: "self" | "other"): string;
  /** True if the state starts at zero and rows only add one to it, so that it cannot overflow. */
  countsRows?(state: State): boolean;
  /** A whole statement. The form `X = X + y;` is shortened to `X += y;`. */
  writeState?(state: State, value: string): string;
  /** A whole statement, like the next three. */
  emit?(value: string): string;
  answer?(action: TriggerAction): string;
  timer?(action: "set" | "delete", domain: TimeDomain, time: string): string;
  /** Overrides a `return`; gets the untranslated value so that it can recognise shapes. */
  returns?(value: Expression | undefined): string;
}

/** A missing part is a fault in the compiler: the checker lets code use only what is in scope. */
export function supplied(text: string | undefined, part: keyof CodeEnvironment): string {
  if (text === undefined) throw new Error(`This code needs "${part}" in its environment`);
  return text;
}
