// Null propagation as plain tests, with a temporary only where an operand is not simple.
import type { Expression } from "../../../../language/typed/index.js";
import { childrenOf } from "../../../../language/typed/walk.js";
import { type Type, withoutNull } from "../../../../language/types.js";
import {
  argument,
  choose,
  coalesce,
  type Fragment,
  infix,
  NULL,
  Precedence,
  primary,
  referencesOf,
} from "./fragment.js";
import type { FunctionScope } from "./function-scope.js";

const NULLABLE_RESULTS: readonly string[] = [
  "parseInt",
  "parseFloat",
  "listMin",
  "listMax",
  "find",
];

/** The operands that make the whole expression null when they are. */
export function strictOperands(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "binary":
      return "+-*/%".includes(expression.operator) ? childrenOf(expression) : [];
    case "field":
    case "index":
    case "unary":
    case "convert":
      return childrenOf(expression);
    case "listLambda":
      return [expression.list];
    case "library": {
      const list = withoutNull(expression.operands[0].type);
      const seeksNull =
        expression.name === "includes" && list.kind === "list" && list.element.kind === "nullable";
      return seeksNull ? expression.operands.slice(0, 1) : expression.operands;
    }
    case "call": {
      const { parameters } = expression.callee;
      return expression.operands.filter((_, index) => parameters[index].type.kind !== "nullable");
    }
    default:
      return [];
  }
}

/** Sharper than the type: a value that was only widened to `T?` is never null. */
export function mayBeNull(expression: Expression): boolean {
  if (expression.type.kind !== "nullable") return false;
  return yieldsNull(expression) || strictOperands(expression).some(mayBeNull);
}

/** Whether the result can be null although no strict operand is. */
function yieldsNull(expression: Expression): boolean {
  switch (expression.kind) {
    case "literal":
      return expression.value === null;
    case "record":
    case "list":
    case "unary":
    case "convert":
      return false;
    case "binary":
      return expression.operator === "??" && mayBeNull(expression.right);
    case "conditional":
      return mayBeNull(expression.whenTrue) || mayBeNull(expression.whenFalse);
    case "apply":
      return mayBeNull(expression.lambda.body);
    case "field":
      return fieldType(expression.record.type, expression.name)?.kind === "nullable";
    case "library":
    case "listLambda":
      return NULLABLE_RESULTS.includes(expression.name);
    case "call":
      return expression.callee.result.kind === "nullable";
    default:
      return true;
  }
}

export function fieldType(type: Type, name: string): Type | undefined {
  const record = withoutNull(type);
  return record.kind === "record" ? record.fields.find((f) => f.name === name)?.type : undefined;
}

/** Collects the null tests that must come before one operation. */
export class NullGuard {
  private readonly subjects: Fragment[] = [];

  constructor(private readonly scope: FunctionScope) {}

  /** The operand as it reads once the tests have passed. */
  unwrap(operand: Expression, fragment: Fragment): Fragment {
    if (!mayBeNull(operand)) return fragment;
    if (fragment.guarded !== undefined) {
      for (const subject of fragment.guarded.subjects) this.test(subject);
      return fragment.guarded.value;
    }
    if (fragment.simple && !fragment.narrow) {
      this.test(fragment);
      return fragment;
    }
    const temporary = this.scope.temporary(temporaryName(operand), operand.type);
    const value = this.scope.widen(fragment, operand.type);
    this.test(primary(`(${temporary.text} = ${argument(value)})`));
    return temporary;
  }

  orNull(expression: Expression, value: Fragment): Fragment {
    const { subjects } = this;
    if (subjects.length === 0) return value;
    const whole = choose(anyIsNull(subjects), NULL, value);
    const guarded = yieldsNull(expression) ? undefined : { subjects, value };
    return { ...whole, narrow: value.narrow, guarded };
  }

  orElse(value: Fragment, writeFallback: () => Fragment): Fragment {
    const fallback = this.scope.whereNarrowed(referencesOf(this.subjects), writeFallback);
    return choose(anyIsNull(this.subjects), fallback, value);
  }

  orFalse(condition: Fragment): Fragment {
    return this.subjects.reduceRight(
      (rest, subject) => infix(infix(subject, "!==", NULL), "&&", rest),
      condition,
    );
  }

  private test(subject: Fragment): void {
    if (!this.subjects.some(({ text }) => text === subject.text)) this.subjects.push(subject);
  }
}

/** `operand ?? fallback`, where `fragment` is the operand. */
export function orElse(
  scope: FunctionScope,
  operand: Expression,
  fragment: Fragment,
  writeFallback: () => Fragment,
): Fragment {
  const left = fragment.orUndefined ?? fragment;
  // TypeScript judges the left of `??` by its syntax, and takes `c ? a ?? null : null` for null.
  if (left.precedence !== Precedence.primary) {
    const guard = new NullGuard(scope);
    return guard.orElse(guard.unwrap(operand, fragment), writeFallback);
  }
  const tested = referencesOf([left]);
  const right = scope.whereNarrowed(tested, writeFallback);
  return {
    ...coalesce(left, right),
    narrow: left.narrow || right.narrow,
    narrowsIfTrue: [...tested, ...(right.narrowsIfTrue ?? [])],
    narrowsIfFalse: [...tested, ...(right.narrowsIfFalse ?? [])],
  };
}

function anyIsNull(subjects: readonly Fragment[]): Fragment {
  return subjects
    .map((subject) => infix(subject, "===", NULL))
    .reduce((left, right) => infix(left, "||", right));
}

function temporaryName(operand: Expression): string {
  switch (operand.kind) {
    case "field":
      return operand.name;
    case "variable":
      return operand.variable.name;
    case "state":
      return operand.state.name;
    case "convert":
      return temporaryName(operand.operand);
    default:
      return "operand";
  }
}
