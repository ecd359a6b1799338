// Runs typed code that reads no row, no state and no context.
import type { Span } from "../../source-text.js";
import type {
  BinaryOperator,
  Block,
  Expression,
  Lambda,
  Value,
  Variable,
} from "../../typed/index.js";
import { withoutNull } from "../../types.js";
import { compareValues, equalValues, evaluateLibrary } from "./evaluate-library.js";
import type { RecordValue } from "./values.js";

type Node<Kind> = Extract<Expression, { kind: Kind }>;
type Locals = Map<Variable, Value>;

/** Why an expression has no value at compile time. `reported` follows an earlier error. */
export class NoValue {
  constructor(
    readonly reason: "varies" | "tooCostly" | "overflow" | "byZero" | "reported",
    readonly span: Span,
  ) {}
}

const MOST_STEPS = 2_000_000;
const DEEPEST = 1000;

export function evaluate(expression: Expression): Value | NoValue {
  try {
    return new Evaluator().value(expression, new Map());
  } catch (thrown) {
    if (thrown instanceof NoValue) return thrown;
    throw thrown;
  }
}

class Evaluator {
  private steps = 0;
  private depth = 0;

  value(expression: Expression, locals: Locals): Value {
    const { span, type } = expression;
    if (this.steps > MOST_STEPS || ++this.depth > DEEPEST) throw new NoValue("tooCostly", span);
    const value = this.compute(expression, locals);
    this.depth--;
    if (value === undefined) throw new NoValue("varies", span);
    const builds = expression.kind === "binary" || expression.kind === "library";
    this.steps +=
      builds && (typeof value === "string" || Array.isArray(value)) ? value.length + 1 : 1;
    if (typeof value !== "number" || withoutNull(type).kind === "float") return value;
    if (expression.kind === "literal") return value;
    if (!Number.isSafeInteger(Math.trunc(value))) throw new NoValue("overflow", span);
    // Only floats have a negative zero.
    return Math.trunc(value) + 0;
  }

  private compute(expression: Expression, locals: Locals): Value | undefined {
    const valueOf = (part: Expression): Value => this.value(part, locals);
    switch (expression.kind) {
      case "literal":
        return expression.value;
      case "variable":
        return locals.get(expression.variable);
      case "field":
        return (valueOf(expression.record) as RecordValue | null)?.[expression.name] ?? null;
      case "index": {
        const [list, index] = [valueOf(expression.list), valueOf(expression.index)];
        return index === null ? null : ((list as Value[] | null)?.[index as number] ?? null);
      }
      case "record":
        return Object.fromEntries(expression.entries.map((e) => [e.name, valueOf(e.value)]));
      case "list":
        return expression.items.map(valueOf);
      case "unary": {
        const operand = valueOf(expression.operand);
        if (operand === null) return null;
        return expression.operator === "!" ? !operand : -(operand as number);
      }
      case "binary":
        return this.binary(expression, locals);
      case "conditional":
        return valueOf(valueOf(expression.condition) ? expression.whenTrue : expression.whenFalse);
      case "convert":
      case "nonNull":
        return valueOf(expression.operand);
      case "library": {
        const operands = expression.operands.map(valueOf);
        const seeksNull = expression.name === "includes" && expression.type.kind === "bool";
        if (operands.includes(null) && !seeksNull) {
          return expression.name === "includes" && operands[0] !== null ? undefined : null;
        }
        return evaluateLibrary(expression.name, operands, expression.operands[0].type);
      }
      case "listLambda":
        return this.listLambda(expression, locals);
      case "apply":
        return this.apply(expression.lambda, expression.operands.map(valueOf), locals);
      case "call":
        return this.call(expression, expression.operands.map(valueOf));
      case "error":
        throw new NoValue("reported", expression.span);
      default:
        return undefined;
    }
  }

  private binary(expression: Node<"binary">, locals: Locals): Value {
    const { operator, type, span } = expression;
    const left = this.value(expression.left, locals);
    if (operator === "&&") return left && this.value(expression.right, locals);
    if (operator === "||") return left || this.value(expression.right, locals);
    if (operator === "??") return left ?? this.value(expression.right, locals);
    const right = this.value(expression.right, locals);
    if (operator === "==" || operator === "!=") {
      return equalValues(left, right) === (operator === "==");
    }
    if (left === null || right === null) return type.kind === "bool" ? false : null;
    const divides = operator === "%" || operator === "/";
    if (divides && right === 0 && withoutNull(type).kind !== "float") {
      throw new NoValue("byZero", span);
    }
    return operations[operator](left as number, right as number);
  }

  private apply(lambda: Lambda, operands: readonly Value[], locals: Locals): Value {
    lambda.parameters.forEach((parameter, index) => locals.set(parameter, operands[index]));
    return this.value(lambda.body, locals);
  }

  private listLambda(expression: Node<"listLambda">, locals: Locals): Value {
    const list = this.value(expression.list, locals) as Value[] | null;
    if (list === null) return null;
    const call = (item: Value, index: number): Value =>
      this.apply(expression.lambda, [item, index], locals);
    switch (expression.name) {
      case "filter":
        return list.filter(call);
      case "map":
        return list.map(call);
      case "flatMap":
        return list.flatMap((item, index) => {
          const items = call(item, index) as Value[];
          this.steps += items.length;
          return items;
        });
      case "find":
        return list.find(call) ?? null;
      case "some":
        return list.some(call);
      case "every":
        return list.every(call);
      case "sortBy":
        return list
          .map((item, index) => ({ item, rank: call(item, index) }))
          .sort((a, b) => compareValues(a.rank, b.rank))
          .map(({ item }) => item);
    }
  }

  private call({ callee }: Node<"call">, operands: readonly Value[]): Value | undefined {
    if (callee.kind === "import") return undefined;
    const { parameters, body } = callee;
    const skips = parameters.some((p, i) => operands[i] === null && p.type.kind !== "nullable");
    return skips ? null : this.run(body, new Map(parameters.map((p, i) => [p, operands[i]])));
  }

  /** Undefined if the block ends without a `return`. */
  private run(block: Block, locals: Locals): Value | undefined {
    for (const statement of block) {
      let result: Value | undefined;
      if (statement.kind === "let" || statement.kind === "assign") {
        locals.set(statement.variable, this.value(statement.value, locals));
      } else if (statement.kind === "if") {
        const holds = this.value(statement.condition, locals);
        result = this.run(holds ? statement.whenTrue : statement.whenFalse, locals);
      } else if (statement.kind === "for") {
        for (const item of this.value(statement.list, locals) as Value[]) {
          this.steps++;
          result = this.run(statement.body, locals.set(statement.variable, item));
          if (result !== undefined) break;
        }
      } else if (statement.kind === "return" && statement.value) {
        result = this.value(statement.value, locals);
      }
      if (result !== undefined) return result;
    }
    return undefined;
  }
}

// `+` and the orderings serve strings too.
const operations: Record<
  Exclude<BinaryOperator, "&&" | "||" | "??" | "==" | "!=">,
  (a: number, b: number) => Value
> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};
