// Generates the class that writes a window's rows into a `wdsl.RowLog`, and reads them back.
import { isNumeric, type Type } from "../../../../language/types.js";
import { RowNeeds } from "../../../plan/row-needs.js";
import { addCode } from "../../../plan/window-code.js";
import type { ModuleBuilder } from "../module-builder.js";
import { propertyAccess, propertyKey } from "../names.js";
import { placeholder } from "../readers/build.js";
import { callback, lines, mentions, paragraphs, type Parameter } from "../routine.js";
import { plainSliceOf } from "./evictor.js";
import type { WindowContext } from "./window-context.js";

/** How one value is stored. A record also lists how to read each of its fields. */
interface Stored {
  write(value: string): string;
  readonly read: string;
  readonly fields?: readonly {
    readonly name: string;
    readonly type: Type;
    readonly read: string;
  }[];
}

class Layout {
  values = 0;

  constructor(
    private readonly module: ModuleBuilder,
    public numbers: number,
  ) {}

  store(type: Type): Stored {
    if (isNumeric(type)) {
      const cell = this.nextNumber();
      return { write: (value) => `${cell} = ${value};`, read: cell };
    }
    if (type.kind === "bool") {
      const cell = this.nextNumber();
      return { write: (value) => `${cell} = ${value} ? 1 : 0;`, read: `${cell} === 1` };
    }
    if (type.kind === "record") {
      const fields = type.fields.map((field) => ({ ...field, ...this.store(field.type) }));
      return {
        write: (value) =>
          lines(...fields.map(({ name, write }) => write(propertyAccess(value, name)))),
        read: recordOf(fields),
        fields,
      };
    }
    if (type.kind === "nullable" && (isNumeric(type.inner) || type.inner.kind === "record")) {
      const isPresent = this.nextNumber();
      const { write, read } = this.store(type.inner);
      return {
        write: (value) => `${isPresent} = ${value} === null ? 0 : 1;
          ${write(value) && `if (${value} !== null) {\n${write(value)}\n}`}`,
        read: `${isPresent} === 0 ? null : ${read}`,
      };
    }
    const cell = `values[${offset("valueAt", this.values++)}]`;
    return {
      write: (value) => `${cell} = ${value};`,
      read: `${cell} as ${this.module.typeOf(type)}`,
    };
  }

  private nextNumber(): string {
    return `numbers[${offset("numberAt", this.numbers++)}]`;
  }
}

/** Returns the class's name. With `times`, the log also holds each row's timestamp. */
export function generateRowLogs(context: WindowContext, times: boolean): string {
  const { module, window, rowType } = context;
  const name = module.names.claim(`${context.stem}Rows`);
  const layout = new Layout(module, times ? 1 : 0);
  const stored = layout.store(window.row.type);
  const method = (head: string, result: string, body: string, ...more: Parameter[]): string => {
    const arrays = (["numbers", "values"] as const).filter((array) => mentions(body, array));
    const starts = arrays.map(
      (array) => `const ${array.slice(0, -1)}At = index * ${layout[array]};`,
    );
    const whole = lines(
      arrays.length > 0 && `const { ${arrays.join(", ")} } = log;`,
      ...starts,
      body,
    );
    return callback(head, [["log", "wdsl.RowLog"], ["index", "number"], ...more], result, whole)
      .declaration;
  };
  const used = usedPart(context, stored);
  const settings = [
    `numbers: ${layout.numbers}`,
    `values: ${layout.values}`,
    times && "times: true",
    used && layout.values > 0 && !mentions(used, "values") && "usesValues: false",
  ];
  const members = paragraphs(
    `constructor() {\nsuper({ ${settings.filter(Boolean).join(", ")} });\n}`,
    method("protected write", "void", stored.write("row"), ["row", rowType]),
    method("protected read", rowType, `return ${stored.read};`),
    used && method("protected override readUsed", rowType, `return ${used};`),
  );
  module.add(
    "job",
    `/** Keeps rows as their values, so that none is an object while it waits for its window. */
    class ${name} extends wdsl.RowLogs<${rowType}> {\n${members}\n}`,
  );
  return name;
}

/** The row with only the fields that a firing reads, if it is known to leave some out. */
function usedPart({ plan, window }: WindowContext, { fields }: Stored): string | undefined {
  const { accumulation } = plan;
  if (!accumulation || !fields || window.pairing) return undefined;
  if (window.evictor && !plainSliceOf(window)) return undefined;
  const needs = new RowNeeds();
  needs.note(accumulation.row, accumulation.aggregates.flatMap(addCode));
  if (needs.whole || needs.fields.size === fields.length) return undefined;
  return recordOf(
    fields.map(({ name, type, read }) => ({
      name,
      read: needs.fields.has(name) ? read : placeholder(type),
    })),
  );
}

function recordOf(fields: readonly { readonly name: string; readonly read: string }[]): string {
  return `{ ${fields.map(({ name, read }) => `${propertyKey(name)}: ${read}`).join(", ")} }`;
}

function offset(start: string, index: number): string {
  return index === 0 ? start : `${start} + ${index}`;
}
