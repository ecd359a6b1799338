// Generates what the two modules offer: the job's definition, and its typed API.
import { StructureKind } from "ts-morph";
import { describeName, describeType, type Field, type Type } from "../../../language/types.js";
import type { Plan } from "../../plan/index.js";
import { partitioningOf } from "../../plan/partitioning.js";
import { constant, type ModuleBuilder } from "./module-builder.js";
import { numberLiteral, propertyKey, stringLiteral } from "./names.js";
import { generateReaders } from "./readers/index.js";
import { generateWriters } from "./writers/index.js";

export function declareExports(module: ModuleBuilder, { program }: Plan): void {
  const outputs = program.outputs.map(({ name, stream }) => ({ name, rowType: stream.rowType }));
  for (const [name, streams] of Object.entries({ Inputs: program.sources, Outputs: outputs })) {
    const members = streams.map((one) => `${propertyKey(one.name)}: ${module.typeOf(one.rowType)}`);
    const type = `{ ${members.join("; ")} }`;
    module.add("types", { kind: StructureKind.TypeAlias, isExported: true, name, type });
  }

  const sourceEntries = program.sources.map(({ name, time = "none", eventTime, rowType }) => {
    const entries = [`name: ${stringLiteral(name)}`, `time: "${time}"`];
    for (const option of ["idleAfter", "maxAhead"] as const) {
      const value = eventTime?.[option];
      if (value !== undefined) entries.push(`${option}: ${numberLiteral(value)}`);
    }
    return `{ ${entries.join(", ")}, row: ${stringLiteral(withTimeOptions(rowType))} }`;
  });
  const outputEntries = outputs.map(
    ({ name, rowType }) =>
      `{ name: ${stringLiteral(name)}, row: ${stringLiteral(describeType(rowType))} }`,
  );
  const definition = `{
    name: ${stringLiteral(module.fileName)},
    sources: [${sourceEntries.join(", ")}],
    outputs: [${outputEntries.join(", ")}],
    wire,
  }`;
  module.add(
    "job",
    constant("definition", definition, { type: "wdsl.JobDefinition", isExported: true }),
    constant("{ createJob, runJob }", "wdsl.embed<Inputs, Outputs>(definition)", {
      isExported: true,
    }),
  );
}

/** The second module's `definition`, which the runner takes. */
export function declareRunnableJob(module: ModuleBuilder, plan: Plan): void {
  const readers = plan.sources.map((usage) => generateReaders(module, usage, plan));
  const writers = plan.program.outputs.map((output) => generateWriters(module, output));
  const members = [`readers: [${readers.join(", ")}]`, `writers: [${writers.join(", ")}]`];
  const partitioning = partitioningOf(plan);
  if ("key" in partitioning) {
    const pathOf = (path: readonly string[]): string => `[${path.map(stringLiteral).join(", ")}]`;
    const parts = partitioning.key.map(
      ({ part, fields }) => `{ part: ${part}, fields: [${fields.map(pathOf).join(", ")}] }`,
    );
    const types = Object.entries(partitioning.passesOn ?? {}).map(
      ([name, type]) => `${name}: ${stringLiteral(describeType(type))}`,
    );
    const passesOn = types.length > 0 ? `, passesOn: { ${types.join(", ")} }` : "";
    const request = partitioning.isOnRequest ? ", isOnRequest: true" : "";
    members.push(`partitioning: { key: [${parts.join(", ")}]${request}${passesOn} }`);
  }
  const codecs = `{ ${members.join(", ")} }`;
  const options = { type: "wdsl.RunnableJob", isExported: true };
  module.add(
    "writers",
    constant("definition", `wdsl.withCodecs(job.definition, ${codecs})`, options),
  );
}

/** The type as a source declares it. */
function withTimeOptions(type: Type, options: Field["timestampOptions"] = {}): string {
  if (type.kind === "nullable") return `${withTimeOptions(type.inner, options)}?`;
  if (type.kind === "list") return `[${withTimeOptions(type.element, options)}]`;
  if (type.kind === "record" && type.fields.length > 0) {
    const fields = type.fields.map(
      (field) =>
        `${describeName(field.name)}: ${withTimeOptions(field.type, field.timestampOptions)}`,
    );
    return `{ ${fields.join(", ")} }`;
  }
  const given = Object.entries(type.kind === "timestamp" ? options : {})
    .filter(([, value]) => value !== undefined)
    .map(
      ([name, value]) =>
        `${name}: ${name === "format" || name === "zone" ? JSON.stringify(value) : value}`,
    );
  return describeType(type) + (given.length > 0 ? `(${given.join(", ")})` : "");
}
