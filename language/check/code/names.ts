// Reads names and their members.
import type { Span } from "../../source-text.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Expression } from "../../typed/index.js";
import { ERROR, INT, withoutNull, type Field, type Type } from "../../types.js";
import { fold } from "./constants.js";
import { errorAt, recordName, recordOwner, report, spanIn, type Context } from "./context.js";
import { checkExpression } from "./expressions.js";
import { libraryFunctions, methodsOf } from "./library.js";
import { narrowed } from "./narrowing.js";
import type { Binding } from "./scope.js";
import { fieldOf, nullableLike } from "./type-relations.js";
import { isLiteral } from "./values.js";

export function typeOfBinding(binding: Binding): Type | undefined {
  switch (binding.kind) {
    case "variable":
      return binding.variable.type;
    case "constant":
      return binding.value.type;
    case "state":
      return binding.state.type;
    case "field":
    case "context":
    case "type":
      return binding.type;
    case "error":
      return ERROR;
    default:
      return undefined;
  }
}

export function checkName(name: Syntax.Name, context: Context): Expression {
  const { scope } = context;
  // `window` alone is no value, so it can only mean a field of that name.
  const binding = scope.lookup(name, ({ kind }) => kind !== "namespace") ?? scope.lookup(name);
  if (binding) return read(binding, name, name.span, context);
  if (context.siblings?.has(name.text)) {
    return report(context, "field-of-same-record", name.span, { name: name.text });
  }
  const intercepted = context.interceptUnknownName?.(name, context);
  if (intercepted) return intercepted;
  const row = scope.lookup({ text: "row", quoted: false });
  if (!row && (libraryFunctions.has(name.text) || context.otherCallables?.includes(name.text))) {
    return report(context, "name-not-a-value", name.span, { name: name.text, what: "a function" });
  }
  const owners = fieldsOf(row && typeOfBinding(row))
    .filter(({ type }) => fieldsOf(type).some((field) => field.name === name.text))
    .map((field) => field.name);
  const known = scope.names();
  return report(context, "unknown-name", name.span, { name: name.text, known, owners });
}

function fieldsOf(type: Type | undefined): readonly Field[] {
  const present = type && withoutNull(type);
  return present?.kind === "record" ? present.fields : [];
}

/** As an operand or in `{ row }`, `row` means the field of that name if there is one. */
export function preferringField(syntax: Syntax.Expression, context: Context): Syntax.Expression {
  if (syntax.kind !== "name" || syntax.name.text !== "row") return syntax;
  const name = { ...syntax.name, quoted: true };
  return context.scope.lookup(name)?.kind === "field" ? { ...syntax, name } : syntax;
}

function read(binding: Binding, name: Syntax.Name, whole: Span, context: Context): Expression {
  const value = valueOf(binding, name.text, spanIn(context, whole), context);
  recordName(context, name, binding.kind, value.type, binding.definition);
  return value;
}

function valueOf(binding: Binding, name: string, span: Span, context: Context): Expression {
  const type = typeOfBinding(binding) ?? ERROR;
  switch (binding.kind) {
    case "variable":
      return narrowed({ kind: "variable", variable: binding.variable, type, span }, context);
    case "state": {
      const { state, of = "self" } = binding;
      return narrowed({ kind: "state", state, of, type, span }, context);
    }
    case "field": {
      const { row } = binding;
      const record: Expression = { kind: "variable", variable: row, type: row.type, span };
      return readField(record, binding.name, type, span, context);
    }
    case "context":
      return { kind: "context", name: binding.name, type, span };
    case "constant":
      return readConstant(binding.value, binding.constName, span, context);
    case "error":
      return errorAt(context, span);
    case "namespace": {
      const members = [...binding.members.keys()];
      return report(context, "name-not-a-value", span, { name, what: "a group of names", members });
    }
    case "declaration":
      return report(context, "name-not-a-value", span, { name, what: binding.what });
    default: {
      const what = binding.kind === "type" ? "a type" : "a function";
      return report(context, "name-not-a-value", span, { name, what });
    }
  }
}

/** A constant needs no test to be narrowed: its value is known. */
function readConstant(
  declared: Expression,
  constName: string | undefined,
  span: Span,
  context: Context,
): Expression {
  const onlyAddsNull =
    declared.kind === "convert" && declared.operand.type.kind === withoutNull(declared.type).kind;
  const isBuilt = onlyAddsNull && ["literal", "list", "record"].includes(declared.operand.kind);
  const value = { ...(isBuilt ? declared.operand : declared), span };
  const inner = withoutNull(value.type);
  if (context.neverRuns && isLiteral(value, null) && inner.kind !== "never") {
    return { kind: "nonNull", operand: value, type: inner, span };
  }
  return value.kind === "literal" && constName ? { ...value, constName } : value;
}

export function readField(
  record: Expression,
  name: string,
  fieldType: Type,
  span: Span,
  context: Context,
): Expression {
  const type = nullableLike(fieldType, record);
  return narrowed(fold({ kind: "field", record, name, type, span }, context), context);
}

export function checkMember(syntax: Syntax.MemberExpression, context: Context): Expression {
  const { name } = syntax;
  const owner = syntax.object.kind === "name" ? syntax.object.name : undefined;
  const group = owner && context.scope.lookup(owner);
  if (group?.kind === "namespace" && owner) {
    recordName(context, owner, group.kind, undefined, group.definition);
    const member = group.members.get(name.text);
    if (member) return read(member, name, syntax.span, context);
    const known = [...group.members.keys()];
    return report(context, "unknown-field", name.span, {
      name: name.text,
      owner: owner.text,
      known,
    });
  }
  const object = checkExpression(syntax.object, context);
  const value = memberOf(object, name, spanIn(context, syntax.span), context, owner?.text);
  const field = fieldsOf(object.type).find((field) => field.name === name.text);
  recordOwner(context, name, object.type);
  recordName(context, name, "member", value.type, field?.definition);
  return value;
}

function memberOf(
  object: Expression,
  { text: name, span: nameSpan }: Syntax.Name,
  span: Span,
  context: Context,
  owner: string | undefined,
): Expression {
  const type = withoutNull(object.type);
  if (type.kind === "error") return errorAt(context, span);
  const field = type.kind === "record" && fieldOf(type, name);
  if (field) return readField(object, name, field.type, span, context);
  const hasLength = type.kind === "list" || type.kind === "string";
  if (hasLength && name === "length") {
    const length = type.kind === "list" ? "listLength" : "stringLength";
    const result = nullableLike(INT, object);
    return fold({ kind: "library", name: length, operands: [object], type: result, span }, context);
  }
  if (methodsOf(type)?.has(name)) {
    return report(context, "name-not-a-value", nameSpan, { name, what: "a function" });
  }
  const known =
    type.kind === "record" ? type.fields.map((f) => f.name) : hasLength ? ["length"] : [];
  const isFunction = type.kind !== "record" && libraryFunctions.has(name);
  return report(context, "unknown-field", nameSpan, { name, owner, type, known, isFunction });
}
