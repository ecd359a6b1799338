import type { Expression, Hook } from "../../../../language/typed/index.js";
import type { CodeWriter } from "../code/index.js";
import { routine } from "../routine.js";
import { firingParameters } from "./firing-parameters.js";
import type { WindowContext } from "./window-context.js";

/** Adds one of an evictor's hooks as a method, and returns its call. */
export function generateEviction(context: WindowContext, name: string, hook: Hook): string {
  const { spans } = context.window;
  const span = spans.evictor ?? spans.window;
  const writer: CodeWriter = context.writer({
    returns: (value) =>
      `return buffer.${keep(writer, hook, value as Expression, context.module.place(span))};`,
  });
  writer.bind(hook.parameters[0], "buffer.rows");
  const method = routine(
    `private ${name}`,
    [["buffer", `wdsl.RowBuffer<${context.rowType}>`], ...firingParameters(context)],
    "void",
    writer.body(writer.block(hook.body)),
  );
  context.methods.push(`// ${context.module.quote(span)}\n${method.declaration}`);
  return `this.${name}(${method.arguments()});`;
}

/** A slice or a filter of the rows says which positions stay, so no row needs looking up. */
function keep(writer: CodeWriter, hook: Hook, value: Expression, place: string): string {
  const isRows = (list: Expression): boolean =>
    list.kind === "variable" && list.variable === hook.parameters[0];
  if (value.kind === "library" && value.name === "slice" && isRows(value.operands[0])) {
    const bounds = value.operands.slice(1).map((bound) => writer.expression(bound));
    return `keepSlice(${bounds.join(", ")})`;
  }
  if (value.kind === "listLambda" && value.name === "filter" && isRows(value.list)) {
    return `keepWhere(${writer.lambda(value.lambda)})`;
  }
  return `keepOnly(${writer.expression(value)}, ${place})`;
}
