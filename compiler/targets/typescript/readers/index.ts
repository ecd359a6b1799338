import { decodedFields, type SourceUsage } from "../../../plan/source-usage.js";
import type { ModuleBuilder } from "../module-builder.js";
import { camelCase } from "../names.js";
import { declareBuild } from "./build.js";
import { columnsOf } from "./columns.js";
import { declareScan } from "./scan.js";
import { fieldSchemas } from "./schema.js";

/** Declares a source's readers, and returns the name of their `wdsl.SourceReaders`. */
export function generateReaders(
  module: ModuleBuilder,
  usage: SourceUsage,
  options: { optimize: boolean },
): string {
  const { source } = usage;
  const rowType = module.typeOf(source.rowType, source.name);
  const columns = columnsOf(source.rowType);
  const parts = [
    fieldSchemas(module, source.rowType.fields, decodedFields(usage)),
    declareBuild(module, usage, columns),
  ];
  if (options.optimize) parts.push(declareScan(module, usage, columns));
  const name = module.names.claim(camelCase(`${source.name} readers`));
  module.add(
    "readers",
    `const ${name}: wdsl.SourceReaders<${rowType}> = wdsl.sourceReaders(${parts.join(", ")});`,
  );
  return name;
}
