import type { BuiltIn, Expression, Variable } from "../../../../language/typed/index.js";
import { FLOAT, nullable } from "../../../../language/types.js";
import type { LambdaParameter } from "../java-text.js";
import { doubleLiteral } from "../names.js";
import type { WindowSite } from "./window-site.js";

/** The threshold and the DeltaFunction of a delta trigger or evictor. */
export function deltaArguments(
  site: WindowSite,
  { constants, lambdas }: BuiltIn,
  parameterOf: (variable: Variable) => LambdaParameter,
): string {
  const { parameters, body } = lambdas.distance;
  const distance = site.method.lambda(parameters.map(parameterOf), asDouble(body));
  return `${doubleLiteral(Number(constants.threshold))}, ${distance}`;
}

/** Null becomes NaN, with which every comparison is false too. */
function asDouble(operand: Expression): Expression {
  const { span } = operand;
  if (operand.type.kind !== "nullable") return { kind: "convert", operand, type: FLOAT, span };
  const left: Expression = { kind: "convert", operand, type: nullable(FLOAT), span };
  const right: Expression = { kind: "literal", value: NaN, type: FLOAT, span };
  return { kind: "binary", operator: "??", left, right, type: FLOAT, span };
}
