// The checker for types, expressions and statements. Nothing here throws for a mistake in a job:
// it reports, and goes on with the error type.
export * from "./context.js";
export * from "./scope.js";
export type * from "./block-rules.js";

// checkExpression(syntax, context): Expression
// checkAs(syntax, type, context): Expression            checks, then coerces
// checkCondition(syntax, context): Expression           a plain bool; null counts as false
// checkLambda(syntax, parameterTypes, context, result?: Type): Lambda    reports a non-lambda
export { checkAs, checkCondition, checkExpression, checkLambda } from "./expressions.js";

// coerce(expression, type, context): Expression         widens or reports
// widen(expression, type): Expression                   for a type known to be wider
export { coerce, widen } from "./coerce.js";

// isAssignable(from, to), sameType(a, b), isScalar(type), hasError(type), hasNever(type): boolean
// commonType(a, b): Type | undefined
export * from "./type-relations.js";

// resolveType(syntax, context): Type                    refuses function types and options
// resolveSourceType(recordSyntax, context): RecordType  keeps timestamp options
// zeroValue(type, span): Expression
export { resolveSourceType, resolveType } from "./type-syntax.js";
export { zeroValue } from "./values.js";

// checkZone(expression, context): string | undefined    a constant that names a time zone
export { checkZone } from "./time-text.js";

// evaluateConstant(expression): Value | undefined       silent
// requireConstant(expression, what, context): Expression
//   Literals, and records and lists of them, or else an error node. `what`: "a window's size".
export { evaluateConstant, requireConstant } from "./constants.js";

// matchArguments(arguments, [{ name, optional?, namedOnly? }], { name, span }, context):
//   Map<string, Argument> | undefined                   undefined after a report
export { matchArguments, type ParameterShape } from "./arguments.js";

// narrowRow(row: Variable, condition: Expression): Type
// assuming(context, condition): Context                 for code that runs only if it holds
export { assuming, narrowRow } from "./narrowing.js";

// checkBlock(block, rules, context): CheckedBlock       bind the parameters in the scope first
// checkState(statement, context): StateBinding          without a value, starts at the zero value
export { checkBlock } from "./blocks.js";
export { checkState } from "./declarations.js";

export { libraryFunctions, listMethods, stringMethods, type LibraryEntry } from "./library.js";
