// Reads a row type as a job spells it, such as `{ id: string, at: timestamp(unit: seconds)? }`.
import type { FieldSchema, ValueSchema } from "../batch/schema.js";
import type { OutputDefinition, SourceDefinition } from "./definition.js";

/** A token is a name in backticks, a string, a bare word, or one punctuation mark. */
const TOKEN = /`[^`]*`|"(?:[^"\\]|\\.)*"|[^\s{}[\]():,?]+|\S/gu;

export function fieldsOf({ row, readers }: SourceDefinition<unknown>): readonly FieldSchema[] {
  return readers?.fields ?? parseRowType(row ?? "{}").fields ?? [];
}

/** Undefined for a module that was generated before outputs stated their types. */
export function rowSchemaOf({ row }: OutputDefinition<never>): ValueSchema | undefined {
  return row === undefined ? undefined : parseRowType(row);
}

/** A field's column in a batch. Columns count from 1, and a record has one before its fields. */
export function columnOf(
  fields: readonly FieldSchema[],
  [name, ...rest]: readonly string[],
): number {
  const at = fields.findIndex((field) => field.name === name);
  const inner = rest.length > 0 ? columnOf(fields[at].fields ?? [], rest) : 0;
  return widthOf(fields.slice(0, at)) + 1 + inner;
}

function widthOf(fields: readonly FieldSchema[]): number {
  return fields.reduce((sum, field) => sum + 1 + widthOf(field.fields ?? []), 0);
}

/** The compiler writes the text, so it is taken to be well formed. */
export function parseRowType(text: string): ValueSchema {
  const tokens = (text.match(TOKEN) ?? []).reverse();
  const next = (): string => tokens.pop() ?? "";
  const skip = (token: string): boolean => tokens.at(-1) === token && next() === token;

  /** Reads `name: value` pairs up to `close`. Each name is as written, in backticks if need be. */
  function entries<Value>(close: string, value: () => Value): [string, Value][] {
    const found: [string, Value][] = [];
    while (!skip(close)) {
      const name = next();
      skip(":");
      found.push([name, value()]);
      skip(",");
    }
    return found;
  }

  function nonNullType(): ValueSchema {
    if (skip("{")) {
      const written = entries("}", value);
      const spelled = written.map(([name, { type }]) => `${name}: ${type}`).join(", ");
      const fields = written.map(([name, field]) => ({ ...field, name: name.replaceAll("`", "") }));
      return { type: spelled ? `{ ${spelled} }` : "{}", fields };
    }
    if (skip("[")) {
      if (skip("]")) return { type: "[]", element: { type: "null" } };
      const element = value();
      skip("]");
      return { type: `[${element.type}]`, element };
    }
    const type = next();
    if (!skip("(")) return { type };
    const options = entries(")", (): string =>
      tokens.at(-1)?.[0] === '"' ? JSON.parse(next()) : next(),
    );
    return { type, timeOptions: Object.fromEntries(options) };
  }

  function value(): ValueSchema {
    const schema = nonNullType();
    return skip("?") ? { ...schema, type: `${schema.type}?` } : schema;
  }

  return value();
}
