// Random well-typed code. Few values and few names make tests repeat and contradict each other,
// which is what provokes TypeScript's narrowing.
import type { Expression, Statement, Variable } from "../../../language/typed/index.js";
import { BOOL, FLOAT, INT, listOf, nullable, STRING } from "../../../language/types.js";
import { type Type, withoutNull } from "../../../language/types.js";
import { binary, compare, convert, library, literal, node, read, recordOf, span } from "./trees.js";

const FIELDS = { class: nullable(INT), ["__proto__"]: STRING, "*/ ${'\"": BOOL };
const RECORD = recordOf(FIELDS);
const REVERSED = recordOf(Object.fromEntries(Object.entries(FIELDS).reverse()));
const PLAIN = [INT, FLOAT, STRING, BOOL, RECORD, listOf(nullable(INT)), listOf(RECORD)];
export const TYPES = [...PLAIN, ...PLAIN.map(nullable)];
export const PARAMETERS = TYPES.map((type, index) => ({ name: `p${index}`, type }));
const NAMES = ["x", "class", "constructor", "operand", "wdsl", "Math", "a b", "helper", "toRow"];
const VALUES = {
  int: [0, 1, -2],
  float: [0, -0, 1.5, -2, NaN],
  string: ["", "a", '"`${*/\n'],
  bool: [true, false],
};

type Scope = readonly Variable[];

export class RandomCode {
  constructor(private seed: number) {}

  pick<Item>(items: readonly Item[]): Item {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) >>> 0;
    return items[Math.floor((this.seed / 2 ** 32) * items.length)];
  }

  value(type: Type): unknown {
    if (type.kind === "nullable") return this.pick([true, false]) ? null : this.value(type.inner);
    if (type.kind === "list") return this.some(() => this.value(type.element));
    if (type.kind !== "record") return this.pick(VALUES[type.kind]);
    return Object.fromEntries(type.fields.map((field) => [field.name, this.value(field.type)]));
  }

  block(result: Type, depth: number, outer: Scope, last = true): Statement[] {
    const scope = [...outer];
    const value = (type: Type) => this.expression(type, 2, scope);
    const inner = (more: Scope = []) => this.block(result, depth - 1, [...scope, ...more], false);
    const declare = (): Statement => {
      const variable = { ...this.variable(this.pick(TYPES)), reassigned: true };
      const statement = { kind: "let", variable, value: value(variable.type) } as const;
      scope.push(variable, variable, variable);
      return statement;
    };
    const assign = (): Statement => {
      const variable = this.pick(scope.filter((candidate) => candidate.reassigned));
      return variable ? { kind: "assign", variable, value: value(variable.type) } : declare();
    };
    const branch = (): Statement => {
      return { kind: "if", condition: value(BOOL), whenTrue: inner(), whenFalse: inner() };
    };
    const loop = (): Statement => {
      const variable = this.variable(RECORD);
      return { kind: "for", variable, list: value(listOf(RECORD)), body: inner([variable]) };
    };
    const kinds = depth > 0 ? [declare, assign, branch, branch, loop] : [declare, assign];
    const statements = this.some(() => this.pick(kinds)());
    if (last || this.pick([true, false, false])) {
      statements.push({ kind: "return", value: this.expression(result, 3, scope) });
    }
    return statements;
  }

  private some<Item>(make: () => Item): Item[] {
    return Array.from({ length: this.pick([0, 1, 2, 3]) }, make);
  }

  private variable(type: Type): Variable {
    return { name: this.pick(NAMES), type };
  }

  private expression(type: Type, depth: number, scope: Scope): Expression {
    const variables = scope.filter((variable) => same(variable.type, type));
    const leaves = [() => this.constant(type, depth, scope)];
    if (variables.length > 0) leaves.push(...Array(2).fill(() => read(this.pick(variables))));
    if (depth <= 0) return this.pick(leaves)();
    const forms = [...this.anyType(type, depth - 1, scope), ...this.byType(type, depth - 1, scope)];
    return this.pick([...leaves, ...forms])();
  }

  private constant(type: Type, depth: number, scope: Scope): Expression {
    const of = (inner: Type) => this.expression(inner, depth - 1, scope);
    if (type.kind === "nullable") {
      return this.pick([true, false]) ? literal(type, null) : convert(type, of(type.inner));
    }
    if (type.kind === "list") {
      return node(type, { kind: "list", items: this.some(() => of(type.element)) });
    }
    if (type.kind !== "record") return literal(type, this.value(type));
    const entries = type.fields.map((field) => ({ name: field.name, value: of(field.type) }));
    return node(type, { kind: "record", entries });
  }

  private anyType(type: Type, depth: number, scope: Scope): (() => Expression)[] {
    const of = (inner: Type, more: Scope = []) =>
      this.expression(inner, depth, [...scope, ...more]);
    const choose = (condition: Expression, whenTrue: Expression) =>
      node(type, { kind: "conditional", condition, whenTrue, whenFalse: of(type) });
    const apply = (operand: Expression) => {
      const parameter = this.variable(operand.type);
      const lambda = { parameters: [parameter], body: of(type, [parameter, parameter]) };
      return node(type, { kind: "apply", lambda, operands: [operand] });
    };
    return [
      () => choose(of(BOOL), of(type)),
      () => binary(type, of(nullable(type)), "??", of(type)),
      () => apply(of(this.pick(TYPES))),
      () => {
        const tested = read(this.pick(scope.filter((v) => v.type.kind === "nullable")));
        const sure = node(withoutNull(tested.type), { kind: "nonNull", operand: tested });
        const use = same(sure.type, type) ? sure : apply(sure);
        return choose(compare(tested, "!=", literal(tested.type, null)), use);
      },
      () => {
        const parameter = this.variable(withoutNull(type));
        const body = [{ kind: "return", value: read(parameter) }];
        const signature = { parameters: [parameter], result: parameter.type };
        const callee = { kind: "fn", name: "helper", ...signature, body, span };
        return node(type, { kind: "call", callee, operands: [of(type)] });
      },
    ];
  }

  private byType(type: Type, depth: number, scope: Scope): (() => Expression)[] {
    const of = (inner: Type) => this.expression(inner, depth, scope);
    const optional = type.kind === "nullable";
    const like = (inner: Type) => of(optional ? nullable(inner) : inner);
    const field = (name: string) => () => node(type, { kind: "field", record: like(RECORD), name });
    const arithmetic = (operators: string) => () =>
      binary(type, of(type), this.pick([...operators]), of(this.pick([type, withoutNull(type)])));
    const negative = () => node(type, { kind: "unary", operator: "-", operand: of(type) });
    const each = (name: string, element: Type, result: Type) => () => {
      const parameters = [this.variable(element), this.variable(INT)];
      const body = this.expression(result, depth, [...scope, ...parameters, ...parameters]);
      const list = like(listOf(element));
      return node(type, { kind: "listLambda", name, list, lambda: { parameters, body } });
    };
    const index = () => node(type, { kind: "index", list: like(listOf(plain)), index: like(INT) });
    const plain = withoutNull(type);
    switch (plain.kind) {
      case "int":
        return [
          arithmetic("+-*"),
          negative,
          () => library(type, "stringLength", like(STRING)),
          () => library(type, "listLength", like(listOf(RECORD))),
          ...(optional ? [field("class"), index, each("find", type, BOOL)] : []),
        ];
      case "float":
        return [arithmetic("+-*/%"), negative, () => convert(type, like(INT))];
      case "string":
        return [arithmetic("+"), field("__proto__"), () => library(type, "upper", of(type))];
      case "list":
        return [
          each("filter", plain.element, BOOL),
          each("map", RECORD, plain.element),
          each("flatMap", RECORD, plain),
          () => library(type, "concat", of(type), of(type)),
        ];
      case "record":
        if (optional) return [index, () => convert(type, of(nullable(REVERSED)))];
        return [() => convert(type, convert(REVERSED, of(type)))];
    }
    if (optional) return [field("*/ ${'\""), each("some", RECORD, BOOL)];
    const test = (types: Type[], operators: string[]) => () => {
      const compared = this.pick(types);
      return compare(of(compared), this.pick(operators), of(compared));
    };
    const logic = () => compare(of(BOOL), this.pick(["&&", "||"]), of(BOOL));
    const againstConstant = () => {
      const subject = read(this.pick(scope.slice(-8)));
      return compare(subject, this.pick(["==", "!="]), this.constant(subject.type, 0, scope));
    };
    return [
      ...Array(4).fill(logic),
      ...Array(5).fill(againstConstant),
      test(TYPES, ["==", "!="]),
      test([INT, nullable(INT), nullable(FLOAT), nullable(STRING)], ["<", ">="]),
      () => node(type, { kind: "unary", operator: "!", operand: of(type) }),
      each("every", nullable(INT), BOOL),
    ];
  }
}

const same = (a: Type, b: Type) => JSON.stringify(a) === JSON.stringify(b);
