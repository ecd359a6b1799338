// A whole body: of a function, a hook or a `process`.
import type * as Syntax from "../../syntax/tree.js";
import type { Block, Expression, Statement } from "../../typed/index.js";
import { NEVER, type Type } from "../../types.js";
import type { BlockRules, CheckedBlock } from "./block-rules.js";
import { unify } from "./coerce.js";
import { report, type Context } from "./context.js";
import { checkStatements, type Body } from "./statements.js";

export function checkBlock(block: Syntax.Block, rules: BlockRules, context: Context): CheckedBlock {
  const found: Body = { rules, block, returned: [], emitted: [], states: [], keyStates: [] };
  const { body, ends } = checkStatements(block, found, context);
  const { what, returns, emits } = rules;
  if (returns && !ends) {
    const closingBrace = { start: block.span.end - 1, end: block.span.end };
    found.returned.push(report(context, "missing-return", closingBrace, { what }));
  }

  // An inferred type is known only now, and each value is widened to it.
  const widened = new Map<Expression, Expression>();
  const infer = (written: readonly Expression[], values: string): Type => {
    const unified = unify(written, values, context);
    written.forEach((value, index) => widened.set(value, unified.values[index]));
    return unified.type;
  };
  const returned = returns ? (returns.type ?? infer(found.returned, "the returned values")) : NEVER;
  const emitted =
    found.emitted.length > 0
      ? (emits?.type ?? infer(found.emitted, "the emitted values"))
      : undefined;
  const { states, keyStates } = found;
  return { body: replaceValues(body, widened), returned, emitted, states, keyStates };
}

function replaceValues(block: Block, widened: ReadonlyMap<Expression, Expression>): Block {
  return block.map((statement): Statement => {
    switch (statement.kind) {
      case "if": {
        const whenTrue = replaceValues(statement.whenTrue, widened);
        return { ...statement, whenTrue, whenFalse: replaceValues(statement.whenFalse, widened) };
      }
      case "for":
        return { ...statement, body: replaceValues(statement.body, widened) };
      case "return":
      case "emit": {
        const value = statement.value && widened.get(statement.value);
        return value ? { ...statement, value } : statement;
      }
      default:
        return statement;
    }
  });
}
