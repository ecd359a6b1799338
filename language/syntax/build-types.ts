import { argumentsOf } from "./build-expressions.js";
import { all, nameOf, one, optional } from "./match.js";
import type { Match } from "./ohm.js";
import type { RecordTypeSyntax, TypeSyntax } from "./tree.js";

export function annotationOf(parent: Match): TypeSyntax | undefined {
  return optional(parent, "Type", buildType);
}

function typeOf(parent: Match): TypeSyntax {
  return buildType(one(parent, "Type"));
}

function buildType({ children: [base, nullable], span }: Match): TypeSyntax {
  const inner = buildBaseType(base);
  return nullable ? { kind: "nullable", inner, span } : inner;
}

function buildBaseType(match: Match): TypeSyntax {
  const { span } = match;
  switch (match.rule) {
    case "FunctionType": {
      const types = match.children.map(buildType);
      return {
        kind: "function",
        parameters: types.slice(0, -1),
        result: types[types.length - 1],
        span,
      };
    }
    case "TypeOf":
      return { kind: "typeof", name: nameOf(match), span };
    case "ListType":
      return { kind: "list", element: typeOf(match), span };
    case "RecordType":
      return buildRecordType(match);
    default: {
      const written = all(match, "TypeArgument");
      const typeArguments = written.flatMap((argument) => all(argument, "WholeType")).map(typeOf);
      const options = written.flatMap(argumentsOf);
      return { kind: "named", name: nameOf(match), typeArguments, options, span };
    }
  }
}

export function buildRecordType(match: Match): RecordTypeSyntax {
  const fields = all(match, "Field").map((field) => ({
    name: nameOf(field),
    type: typeOf(field),
    span: field.span,
  }));
  return { kind: "record", fields, span: match.span };
}
