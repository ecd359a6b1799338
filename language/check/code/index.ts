// The checker for types, expressions and statements. Nothing here throws for a mistake in a job:
// it reports, and goes on with the error type.
export { matchArguments, type ParameterShape } from "./arguments.js";
export type * from "./block-rules.js";
export { checkBlock } from "./blocks.js";
export { coerce, widen } from "./coerce.js";
export { evaluateConstant, requireConstant } from "./constants.js";
export * from "./context.js";
export { checkState } from "./declarations.js";
export { checkAs, checkCondition, checkExpression, checkLambda } from "./expressions.js";
export * from "./library.js";
export { assuming, narrowRow } from "./narrowing.js";
export * from "./scope.js";
export { checkZone } from "./time-text.js";
export { timerFunctions } from "./timers.js";
export * from "./type-relations.js";
export { resolveSourceType, resolveType } from "./type-syntax.js";
export { expressionOf, zeroValue } from "./values.js";
