// Record literals, with their spreads expanded.
import type { Span } from "../../source-text.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Expression, Variable } from "../../typed/index.js";
import { withoutNull } from "../../types.js";
import { definedAt, errorAt, recordName, report, spanIn, type Context } from "./context.js";
import { checkExpression } from "./expressions.js";
import { preferringField, readField } from "./names.js";
import { pathOf } from "./narrowing.js";
import { isPlainValue } from "./values.js";

export function checkRecord(syntax: Syntax.RecordExpression, context: Context): Expression {
  const values = new Map<string, Expression>();
  const written = new Map<string, Span>();
  // A spread of a computed record is worked out once, not once for each field.
  const computed = new Map<Variable, Expression>();
  const definitions = new Map<string, Span | undefined>();
  let failed = false;

  const set = (name: string, value: Expression, span: Span): void => {
    const earlier = written.get(name);
    if (earlier) report(context, "repeated-field", span, { name, earlier });
    else values.set(name, value);
  };

  for (const entry of syntax.entries) {
    if (entry.kind === "field") {
      const value = entry.shorthand ? preferringField(entry.value, context) : entry.value;
      set(
        entry.name.text,
        checkExpression(value, { ...context, siblings: written }),
        entry.name.span,
      );
      // A field that replaces one from a spread goes by the same name.
      const { text, span } = entry.name;
      recordName(
        context,
        entry.name,
        "label",
        values.get(text)?.type,
        definitions.get(text) ?? span,
      );
      definitions.set(text, span);
      if (!written.has(entry.name.text)) written.set(entry.name.text, entry.name.span);
      continue;
    }
    let record = checkExpression(entry.value, context);
    const type = withoutNull(record.type);
    if (type.kind !== "record") {
      if (type.kind !== "error") report(context, "spread-needs-record", entry.span, { type });
      failed = true;
      continue;
    }
    if (!pathOf(record) && !isPlainValue(record)) {
      const variable = { name: "spread", type: record.type };
      computed.set(variable, record);
      record = { kind: "variable", variable, type: record.type, span: record.span };
    }
    for (const field of type.fields) {
      set(field.name, readField(record, field.name, field.type, record.span, context), entry.span);
      definitions.set(field.name, field.definition);
    }
  }

  const span = spanIn(context, syntax.span);
  if (failed) return errorAt(context, span);
  const entries = [...values].map(([name, value]) => ({ name, value }));
  const fields = entries.map(({ name, value }) => ({
    name,
    type: value.type,
    ...definedAt(context, definitions.get(name)),
  }));
  const body: Expression = { kind: "record", entries, type: { kind: "record", fields }, span };
  if (computed.size === 0) return body;
  const lambda = { parameters: [...computed.keys()], body };
  return { kind: "apply", lambda, operands: [...computed.values()], type: body.type, span };
}
