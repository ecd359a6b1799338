import type { SourceText, Span } from "../../../language/source-text.js";
import { describeType, type RecordType, type Type } from "../../../language/types.js";
import { JobText } from "../job-text.js";
import { commentText, NameScope, pascalCase, propertyKey, stringLiteral } from "./names.js";

/** The parts of a generated module, in the order that they are printed. */
export const SECTIONS = ["imports", "types", "functions", "job", "readers", "writers"] as const;
export type Section = (typeof SECTIONS)[number];

/** Top-level names that every module has. */
const FIXED_NAMES = ["wdsl", "definition", "createJob", "runJob", "wire", "Inputs", "Outputs"];

/**
 * Collects a module's declarations as unformatted text. The runtime is imported as a namespace,
 * `wdsl`, so that its names never clash with a job's.
 */
export class ModuleBuilder {
  readonly names = new NameScope(undefined, FIXED_NAMES);
  private readonly sections = new Map<Section, string[]>(SECTIONS.map((name) => [name, []]));
  private readonly shared = new Map<unknown, string>();
  private readonly text: JobText;

  constructor(readonly source: SourceText) {
    this.text = new JobText(source, commentText);
  }

  /** The job's file name without folders, so that the output is the same from any folder. */
  get fileName(): string {
    return this.text.fileName;
  }

  add(section: Section, declaration: string): void {
    this.sections.get(section)?.push(declaration);
  }

  declarations(section: Section): readonly string[] {
    return this.sections.get(section) ?? [];
  }

  /** Declares something at the top level on first use of `identity`, and returns its name. */
  once(
    identity: unknown,
    section: Section,
    hint: string,
    declare: (name: string) => string,
  ): string {
    let name = this.shared.get(identity);
    if (name === undefined) {
      name = this.names.claim(hint);
      this.shared.set(identity, name);
      this.add(section, declare(name));
    }
    return name;
  }

  /** The TypeScript type. A record becomes an interface, named by the first hint that it gets. */
  typeOf(type: Type, hint = "Row"): string {
    switch (type.kind) {
      case "string":
        return "string";
      case "bool":
        return "boolean";
      case "int":
      case "float":
      case "timestamp":
      case "duration":
        return "number";
      case "nullable":
        return type.inner.kind === "never" ? "null" : `${this.typeOf(type.inner, hint)} | null`;
      case "list": {
        const element = this.typeOf(type.element, hint);
        return type.element.kind === "nullable" ? `(${element})[]` : `${element}[]`;
      }
      case "record":
        return this.interfaceOf(type, hint);
      case "collection": {
        const elements = type.elements.map((element) => this.typeOf(element, hint));
        return `wdsl.${type.name}${elements.length > 0 ? `<${elements.join(", ")}>` : ""}`;
      }
      case "never":
      case "error":
        return "never";
    }
  }

  /** A string literal, `"job.wdsl:LINE:COLUMN"`, for run-time errors. */
  place(span: Span): string {
    return stringLiteral(this.text.place(span));
  }

  /** The job's text at `span`, shortened and safe in a comment. */
  excerpt(span: Span): string {
    return this.text.excerpt(span);
  }

  /** Comment text that ties code to its stage: `line 9: keyBy sensor`. */
  quote(span: Span): string {
    return this.text.quote(span);
  }

  private interfaceOf(type: RecordType, hint: string): string {
    return this.once(`type ${describeType(type)}`, "types", pascalCase(hint) || "Row", (name) => {
      if (type.fields.length === 0) return `export type ${name} = Record<string, never>;`;
      const fields = type.fields.map((field) => {
        const declared = this.typeOf(field.type, `${name} ${field.name}`);
        const note = /^\[*(int|timestamp|duration)\b/.test(describeType(field.type))
          ? ` // ${commentText(describeType(field.type))}`
          : "";
        return `${propertyKey(field.name)}: ${declared};${note}`;
      });
      return `export interface ${name} {\n${fields.join("\n")}\n}`;
    });
  }
}
