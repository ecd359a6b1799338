// What the two forms of embedding share.
import type { Operator } from "./operator.js";
import { LostRows } from "./operator.js";
import { describeValue, isTime } from "./row-copies.js";

/** A row as a program may give it: a field that can be null can also be left out. */
export type InputRow<Row> = Row extends readonly (infer Item)[]
  ? readonly InputRow<Item>[]
  : Row extends object
    ? { [Name in keyof Row as null extends Row[Name] ? never : Name]: InputRow<Row[Name]> } & {
        [Name in keyof Row as null extends Row[Name] ? Name : never]?: InputRow<Row[Name]>;
      }
    : Row extends null
      ? null | undefined
      : Row;

export function checkTime(time: unknown, what: string): number {
  if (isTime(time)) return time;
  throw new TypeError(`${what} must be in whole epoch milliseconds, not ${describeValue(time)}`);
}

/** The member for a source or output, which may be called `constructor` or `toString`. */
export function memberOf(holder: unknown, name: string): unknown {
  if (typeof holder !== "object" || holder === null) return undefined;
  if (name in Object.prototype && !Object.hasOwn(holder, name)) return undefined;
  return (holder as Record<string, unknown>)[name];
}

export function countLostRows(operators: readonly Operator[]): LostRows {
  const total = new LostRows();
  for (const { lost, keepsLateRows } of operators) {
    if (!keepsLateRows) total.late += lost.late;
    total.inNoWindow += lost.inNoWindow;
    total.neverFired += lost.neverFired;
  }
  return total;
}
