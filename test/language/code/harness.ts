// Checks a few declarations with the fields of one row in scope, without any pipeline.
import {
  checkBlock,
  checkExpression,
  checkState,
  requireConstant,
  resolveSourceType,
  resolveType,
  Scope,
  type BlockRules,
  type Context,
} from "../../../language/check/code/index.js";
import { Diagnostics } from "../../../language/diagnostics/index.js";
import { renderDiagnostics } from "../../../language/diagnostics/render.js";
import { parse } from "../../../language/syntax/index.js";
import type { Block, Expression } from "../../../language/typed/index.js";
import { describeType, STRING } from "../../../language/types.js";

const fields = `{ n: int, x: float, s: string, ok: bool, at: timestamp, d: duration, ns: [int]
  mn: int?, mx: float?, ms: string?, mok: bool?, mns: [int?]?, geo: { lat: float?, name: string }? }`;

function declarationsOf(text: string, diagnostics = new Diagnostics()) {
  return parse({ name: "job.wdsl", text }, diagnostics).declarations;
}

const [rowSource] = declarationsOf(`source rows ${fields}`);
if (rowSource.kind !== "source") throw new Error("the row's type does not parse");
const bare = { diagnostics: new Diagnostics(), scope: Scope.empty };
export const row = { name: "row", type: resolveSourceType(rowSource.type, bare) };

const timing = { kind: "context", name: "paneTiming", type: STRING } as const;
const pane = { kind: "namespace", members: new Map([["timing", timing]]) } as const;

const hookRules: Record<string, Omit<BlockRules, "what">> = {
  onElement: { trigger: true },
  result: { returns: {}, readOnlyState: true },
  process: { emits: {}, declaresState: true },
};

/** `const value = …` may read the row. Any other `const` must be constant. */
export function check(text: string, extras: Partial<Context> = {}) {
  const diagnostics = new Diagnostics();
  let scope = Scope.empty.withRow(row).withContextWords([["pane", pane]]);
  const context = (): Context => ({ diagnostics, scope, ...extras });
  let value: Expression | undefined;
  let block;
  for (const declaration of declarationsOf(text, diagnostics)) {
    if (declaration.kind === "source") {
      scope = scope.withRow({ name: "row", type: resolveSourceType(declaration.type, context()) });
    } else if (declaration.kind === "const") {
      const constName = declaration.name.text;
      value = checkExpression(declaration.value, context());
      if (constName !== "value") value = requireConstant(value, "a `const`", context());
      scope = scope.with(constName, { kind: "constant", value, constName });
    } else if (declaration.kind === "fn") {
      const name = declaration.name.text;
      const parameters = declaration.parameters.map((parameter) => ({
        name: parameter.name.text,
        type: resolveType(parameter.type!, context()),
      }));
      const inner = scope.withAll(
        parameters.map((v) => [v.name, { kind: "variable", variable: v }]),
      );
      const type = declaration.result && resolveType(declaration.result, context());
      const rules = { what: `\`${name}\``, returns: { type } };
      block = checkBlock(declaration.body, rules, { ...context(), scope: inner });
      const { body, returned: result } = block;
      const callee = {
        kind: "fn",
        name,
        parameters,
        result,
        body,
        span: declaration.span,
      } as const;
      scope = scope.with(name, { kind: "function", callee });
    } else if (declaration.kind === "trigger") {
      for (const member of declaration.members) {
        const name = member.name.text;
        if (member.kind === "state") scope = scope.with(name, checkState(member, context()));
        else
          block = checkBlock(member.body, { what: `\`${name}\``, ...hookRules[name] }, context());
      }
    }
  }
  const rendered = renderDiagnostics({ name: "job.wdsl", text }, diagnostics.all);
  const codes = diagnostics.all.map(({ code }) => code);
  return { value: value!, block: block!, diagnostics: diagnostics.all, codes, rendered };
}

/** The typed tree in a line. `x!` is `nonNull`, and `<float>x` is `convert`. */
export function show(e: Expression): string {
  const all = (parts: readonly Expression[]) => parts.map(show).join(", ");
  switch (e.kind) {
    case "literal":
      if (e.type.kind === "timestamp") return new Date(e.value as number).toISOString();
      if (e.type.kind === "duration") return `${e.value}ms`;
      return JSON.stringify(e.value) + (e.type.kind === "float" ? "f" : "");
    case "variable":
      return e.variable.name;
    case "state":
      return e.state.name;
    case "field":
      return `${show(e.record)}.${e.name}`.replace(/^row\./, "");
    case "index":
      return `${show(e.list)}[${show(e.index)}]`;
    case "record":
      return `{${e.entries.map(({ name, value }) => `${name}: ${show(value)}`).join(", ")}}`;
    case "list":
      return `[${all(e.items)}]`;
    case "unary":
      return e.operator + show(e.operand);
    case "binary":
      return `(${show(e.left)} ${e.operator} ${show(e.right)})`;
    case "conditional":
      return `(${show(e.condition)} ? ${show(e.whenTrue)} : ${show(e.whenFalse)})`;
    case "convert":
      return `<${describeType(e.type)}>${show(e.operand)}`;
    case "nonNull":
      return `${show(e.operand)}!`;
    case "library":
      return `${e.name}(${all(e.operands)})`;
    case "listLambda":
      return `${show(e.list)}.${e.name}(${show(e.lambda.body)})`;
    case "call":
      return `${e.callee.name}(${all(e.operands)})`;
    case "apply":
      return `apply(${show(e.lambda.body)}, ${all(e.operands)})`;
    case "collectionMethod":
      return `${show(e.collection)}.${e.name}(${all(e.operands)})`;
    default:
      return e.kind;
  }
}

export function showBlock(block: Block): string {
  const lines = block.map((s) => {
    switch (s.kind) {
      case "if":
        return `if ${show(s.condition)} {${showBlock(s.whenTrue)}} {${showBlock(s.whenFalse)}}`;
      case "for":
        return `for ${show(s.list)} {${showBlock(s.body)}}`;
      case "answer":
        return s.action;
      case "timer":
        return `${s.action} ${s.domain} ${show(s.time)}`;
      default:
        return s.value ? `${s.kind} ${show(s.value)}` : s.kind;
    }
  });
  return lines.join("; ");
}
