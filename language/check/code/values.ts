// Constants as expressions.
import type { Span } from "../../source-text.js";
import type { Expression, LiteralValue, Value } from "../../typed/index.js";
import { ERROR, type Type } from "../../types.js";

export type RecordValue = { readonly [field: string]: Value };
export type Literal = Extract<Expression, { kind: "literal" }>;

export function literal(value: LiteralValue, type: Type, span: Span): Literal {
  return { kind: "literal", value, type, span };
}

export function isLiteral(expression: Expression, value: LiteralValue): boolean {
  return expression.kind === "literal" && expression.value === value;
}

/** Made of literals alone. */
export function isPlainValue(expression: Expression): boolean {
  switch (expression.kind) {
    case "convert":
      return isPlainValue(expression.operand);
    case "list":
      return expression.items.every(isPlainValue);
    case "record":
      return expression.entries.every((entry) => isPlainValue(entry.value));
    default:
      return expression.kind === "literal";
  }
}

export function expressionOf(value: Value, type: Type, span: Span): Expression {
  if (value === null) return literal(null, type, span);
  switch (type.kind) {
    case "nullable":
      return { kind: "convert", operand: expressionOf(value, type.inner, span), type, span };
    case "list": {
      const items = (value as Value[]).map((item) => expressionOf(item, type.element, span));
      return { kind: "list", items, type, span };
    }
    case "record": {
      const entries = type.fields.map((field) => ({
        name: field.name,
        value: expressionOf((value as RecordValue)[field.name], field.type, span),
      }));
      return { kind: "record", entries, type, span };
    }
    default:
      return literal(value as LiteralValue, type, span);
  }
}

/** Null, 0, "", false, empty, or a record of those. */
export function zeroValue(type: Type, span: Span): Expression {
  switch (type.kind) {
    case "nullable":
      return literal(null, type, span);
    case "string":
      return literal("", type, span);
    case "bool":
      return literal(false, type, span);
    case "list":
      return { kind: "list", items: [], type, span };
    case "record": {
      const entries = type.fields.map((f) => ({ name: f.name, value: zeroValue(f.type, span) }));
      return { kind: "record", entries, type, span };
    }
    case "collection":
      return { kind: "newCollection", type, span };
    case "never":
    case "error":
      return { kind: "error", type: ERROR, span };
    default:
      return literal(0, type, span);
  }
}
