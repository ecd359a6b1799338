import type { Variable } from "../../../../language/typed/index.js";
import type { Type } from "../../../../language/types.js";
import type { CodeEnvironment } from "../../code/environment.js";
import type { JavaProject } from "../java-project.js";
import { NameScope } from "../names.js";
import { type Fragment, fromText } from "./fragment.js";

/** What is known while one generated method is written. */
export class MethodScope {
  /** One for the whole method, since Java lets no local hide another. */
  readonly names: NameScope;
  /** By the text that they stand for: final copies of what a lambda cannot capture. */
  readonly copies = new Map<string, Fragment>();
  private readonly bindings = new Map<Variable, Fragment>();
  private temporaries: string[] = [];

  constructor(
    readonly project: JavaProject,
    readonly environment: CodeEnvironment,
  ) {
    this.names = new NameScope(undefined, environment.reserved);
  }

  bind(variable: Variable, fragment: Fragment): void {
    this.bindings.set(variable, fragment);
  }

  /** Claims and binds a name, and returns its declaration, such as `long total`. */
  declare(variable: Variable, form: "plain" | "boxed" = "plain"): string {
    const { project } = this;
    const { type, name: hint } = variable;
    const declared = form === "plain" ? project.typeOf(type, hint) : project.boxedTypeOf(type);
    const name = this.names.claim(hint);
    this.bind(variable, { ...fromText(name), primitive: /^[a-z]/.test(declared) });
    return `${declared} ${name}`;
  }

  bindingOf(variable: Variable): Fragment {
    const fragment = this.bindings.get(variable);
    if (fragment === undefined) throw new Error(`The variable "${variable.name}" is not bound`);
    return fragment;
  }

  temporary(hint: string, type: Type): Fragment {
    const name = this.names.claim(hint);
    this.temporaries.push(`${this.project.typeOf(type, hint)} ${name};`);
    return fromText(name);
  }

  takeTemporaries(): string[] {
    return this.temporaries.splice(0);
  }

  /** A lambda has temporaries of its own, since it cannot assign to the method's. */
  inLambda<Result>(write: () => Result): Result {
    const { temporaries } = this;
    this.temporaries = [];
    const result = write();
    this.temporaries = temporaries;
    return result;
  }
}
