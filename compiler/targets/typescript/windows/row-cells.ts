// Generates the code that stores a kept row's values in the cells of a `wdsl.RowPage`.
import { StructureKind } from "ts-morph";
import { isNumeric, type Type } from "../../../../language/types.js";
import { keyFieldsOf } from "../../../plan/kept-rows.js";
import { isSamePath } from "../../../plan/source-usage.js";
import type { ModuleBuilder } from "../module-builder.js";
import { camelCase, NameScope, propertyAccess, propertyKey } from "../names.js";
import { commented, type Method, numbers, type Parameter, Routine } from "../routine.js";
import { code, joined, KEY, lines, local, type Snippet } from "../snippet.js";
import type { WindowContext } from "./window-context.js";

/** How one value is stored. A record also lists how to read each of its fields. */
export interface Stored {
  write(value: Snippet): Snippet;
  readonly read: Snippet;
  readonly fields?: readonly {
    readonly name: string;
    readonly type: Type;
    readonly read: Snippet;
  }[];
}

/** One of a page's two arrays, and an enum that names each of a row's cells in it. */
class CellArray {
  private readonly names = new NameScope(undefined, ["COUNT"]);
  private readonly members: { name: string; cell: number }[] = [];
  private readonly enumName: string;
  nextCell = 0;

  constructor(
    private readonly module: ModuleBuilder,
    private readonly kind: "number" | "value",
    stem: string,
  ) {
    this.enumName = module.names.claim(`${stem}${kind === "number" ? "Number" : "Value"}`);
  }

  /** How many cells a row has. */
  get count(): string {
    return this.members.length > 0 ? `${this.enumName}.COUNT` : "0";
  }

  addCell(words: readonly string[]): Snippet {
    const name = this.names.claim(camelCase(words.join(" ")) || "row");
    this.members.push({ name, cell: this.nextCell++ });
    return code`${local(`${this.kind}s`)}[${this.kind}At + ${this.enumName}.${name}]`;
  }

  /** The declaration that the cells in `body` need. */
  startFor(body: Snippet): Snippet | false {
    const start = code`const ${this.kind}At = ${local("index")} * ${this.count};`;
    return body.needs.has(`${this.kind}s`) && start;
  }

  declare(): void {
    if (this.members.length === 0) return;
    const count = { name: "COUNT", cell: 1 + Math.max(...this.members.map(({ cell }) => cell)) };
    const members = [...this.members, count].map(({ name, cell }, at, all) => ({
      name,
      initializer: cell === (at === 0 ? 0 : all[at - 1].cell + 1) ? undefined : String(cell),
    }));
    this.module.add("job", {
      kind: StructureKind.Enum,
      ...commented(`Where each of a kept row's ${this.kind}s lies.`),
      name: this.enumName,
      members,
    });
  }
}

export class RowCells {
  readonly numbers: CellArray;
  readonly values: CellArray;

  constructor(private readonly context: WindowContext) {
    this.numbers = new CellArray(context.module, "number", context.stem);
    this.values = new CellArray(context.module, "value", context.stem);
  }

  /** Gives cells to the value at `path` in the row. */
  store(type: Type, path: readonly string[]): Stored {
    const { module, window } = this.context;
    const key = keyFieldsOf(window).find((field) => isSamePath(field.path, path));
    if (key !== undefined) {
      return {
        write: () => code``,
        read: code`${KEY}[${String(key.index)}] as ${module.typeOf(type)}`,
      };
    }
    if (type.kind === "record") {
      const fields = type.fields.map((field) => ({
        ...field,
        ...this.store(field.type, [...path, field.name]),
      }));
      const write = (value: Snippet): Snippet =>
        lines(
          ...fields.map((field) => field.write(code`${value}${propertyAccess("", field.name)}`)),
        );
      return { write, read: recordOf(fields), fields };
    }
    if (type.kind === "nullable" && (isNumeric(type.inner) || type.inner.kind === "record")) {
      const isPresent = this.numbers.addCell(["has", ...path]);
      const inner = this.store(type.inner, path);
      return {
        write: (value) =>
          lines(code`${isPresent} = ${value} === null ? 0 : 1;`, writeIfPresent(inner, value)),
        read: code`${isPresent} === 0 ? null : ${inner.read}`,
      };
    }
    const isFlag = type.kind === "bool";
    const cell = (isFlag || isNumeric(type) ? this.numbers : this.values).addCell(path);
    return {
      write: (value) => code`${cell} = ${value}${isFlag ? " ? 1 : 0" : ""};`,
      read: isNumeric(type)
        ? cell
        : code`${cell} ${isFlag ? "=== 1" : `as ${module.typeOf(type)}`}`,
    };
  }

  /** Gives the same cells out again, for a value that no row has together with the earlier ones. */
  startOver(): void {
    this.numbers.nextCell = this.values.nextCell = 0;
  }

  writer(body: Snippet): Method {
    return this.routine("write", this.context.rowParameter, "void", body).asMethod("protected");
  }

  reader(name: string, type: string, value: Snippet): Routine {
    return this.routine(name, { name: "key", type: "wdsl.SavedKey" }, type, code`return ${value};`);
  }

  private routine(name: string, last: Parameter, result: string, body: Snippet): Routine {
    const arrays = ["numbers", "values"].filter((array) => body.needs.has(array));
    const [page, index] =
      arrays.length > 0 ? [`{ ${arrays.join(", ")} }`, "index"] : ["_page", "_index"];
    const parameters = [{ name: page, type: "wdsl.RowPage" }, ...numbers(index), last];
    const whole = lines(this.numbers.startFor(body), this.values.startFor(body), body);
    return Routine.callback(name, parameters, result, whole);
  }
}

export function writeIfPresent({ write }: Stored, value: Snippet): Snippet {
  return write(value).text ? code`if (${value} !== null) {\n${write(value)}\n}` : code``;
}

export function recordOf(
  fields: readonly { readonly name: string; readonly read: Snippet | string }[],
): Snippet {
  return code`{ ${joined(
    fields.map(({ name, read }) => code`${propertyKey(name)}: ${read}`),
    ", ",
  )} }`;
}
