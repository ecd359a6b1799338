// Reads a TypeScript function's signature as wdsl types.
import { ts } from "ts-morph";
import type { ImportProblem, ImportSignature } from "../../language/index.js";
import { BOOL, FLOAT, listOf, STRING, type Type } from "../../language/types.js";

const { TypeFlags } = ts;
const DEEPEST = 20;
const WRAP = "export a plain function that calls it, and import that";
const SUPPORTED =
  "use `number`, `string`, `boolean`, arrays and plain objects of these, each with or without `| null`";

class Refusal {
  constructor(
    readonly problem: string,
    readonly hint?: string,
  ) {}
}

export function signatureOf(
  exported: ts.Symbol,
  checker: ts.TypeChecker,
): ImportSignature | ImportProblem {
  try {
    return readSignature(exported, checker);
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

function readSignature(exported: ts.Symbol, checker: ts.TypeChecker): ImportSignature {
  const signatures = checker.getTypeOfSymbol(exported).getCallSignatures();
  if (signatures.length === 0)
    throw new Refusal("it is not a function", "a job can import only functions");
  if (signatures.length > 1) throw new Refusal("it is overloaded", WRAP);
  const [signature] = signatures;
  if (signature.typeParameters?.length) throw new Refusal("it is generic", WRAP);
  if (signature.thisParameter) throw new Refusal("it needs a `this`", WRAP);
  const result = signature.getReturnType();
  if (result.getSymbol()?.name === "Promise")
    throw new Refusal("it is async", "a job cannot wait; fetch the data before the rows go in");

  const parameters = signature.parameters.map((symbol, index) => {
    const declaration = symbol.valueDeclaration;
    const written = declaration && ts.isParameter(declaration) ? declaration : undefined;
    if (written?.dotDotDotToken) throw new Refusal("it has a rest parameter", "take an array");
    const name = written && !ts.isIdentifier(written.name) ? `argument${index + 1}` : symbol.name;
    const optional = written !== undefined && checker.isOptionalParameter(written);
    const reader = new TypeReader(checker, "in");
    const type = reader.read(checker.getTypeOfSymbol(symbol), `parameter \`${name}\``);
    if (!optional || type.kind === "nullable") return { name, type, optional };
    return { name, type: { kind: "nullable", inner: type, isUndefined: true } as const, optional };
  });
  return { parameters, result: new TypeReader(checker, "out").read(result, "its result") };
}

/** A result may be narrower than its wdsl type, as `"a" | "b"` is. A parameter may not. */
class TypeReader {
  private readonly enclosing: ts.Type[] = [];

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly direction: "in" | "out",
  ) {}

  read(type: ts.Type, what: string): Type {
    if (type.flags & TypeFlags.Any)
      throw new Refusal(`${what} has the type \`any\``, "write its type in the signature");
    if (this.enclosing.includes(type) || this.enclosing.length > DEEPEST)
      throw new Refusal(`${what} has a type that contains itself`, SUPPORTED);
    const members = type.isUnion() ? type.types : [type];
    const present = members.filter(
      ({ flags }) => !(flags & (TypeFlags.Null | TypeFlags.Undefined)),
    );
    this.enclosing.push(type);
    const inner = this.scalar(present) ?? this.compound(type, present, what);
    this.enclosing.pop();
    if (!inner) {
      const text = this.checker.typeToString(type);
      throw new Refusal(`${what} has the type \`${text}\`, which a job does not have`, SUPPORTED);
    }
    if (present.length === members.length) return inner;
    const takesNull = this.direction === "out" || members.some((m) => m.flags & TypeFlags.Null);
    return takesNull ? { kind: "nullable", inner } : { kind: "nullable", inner, isUndefined: true };
  }

  private scalar(members: readonly ts.Type[]): Type | undefined {
    const isResult = this.direction === "out";
    const all = (flags: number) => members.length > 0 && members.every((m) => m.flags & flags);
    if (all(isResult ? TypeFlags.StringLike : TypeFlags.String)) return STRING;
    if (all(isResult ? TypeFlags.NumberLike : TypeFlags.Number)) return FLOAT;
    return all(TypeFlags.BooleanLike) && (isResult || members.length === 2) ? BOOL : undefined;
  }

  private compound(whole: ts.Type, members: readonly ts.Type[], what: string): Type | undefined {
    if (members.length !== 1) return undefined;
    const { checker } = this;
    const type = checker.getNonNullableType(whole);
    if (checker.isArrayType(type)) {
      const [element] = checker.getTypeArguments(type as ts.TypeReference);
      return listOf(this.read(element, `an item of ${what}`));
    }
    const properties = type.getProperties();
    const isPlain =
      (type.isIntersection() ? type.types : [type]).every((t) => t.flags & TypeFlags.Object) &&
      !(this.direction === "in" && type.isClass()) &&
      properties.length > 0 &&
      type.getCallSignatures().length + checker.getIndexInfosOfType(type).length === 0 &&
      properties.every((p) => checker.getTypeOfSymbol(p).getCallSignatures().length === 0);
    if (!isPlain) return undefined;
    const fields = properties.map((property) => ({
      name: property.name,
      type: this.read(checker.getTypeOfSymbol(property), `field \`${property.name}\` of ${what}`),
    }));
    return { kind: "record", fields };
  }
}
