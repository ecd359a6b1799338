// Generates what a module offers: its definition, for the runner, and its typed API.
import type { Output } from "../../../language/typed/index.js";
import type { Plan } from "../../plan/index.js";
import type { SourceUsage } from "../../plan/source-usage.js";
import type { ModuleBuilder } from "./module-builder.js";
import { numberLiteral, propertyKey, stringLiteral } from "./names.js";
import { generateReaders } from "./readers/index.js";
import { generateWriters } from "./writers/index.js";

export function generateExports(module: ModuleBuilder, plan: Plan): string[] {
  const { sources, outputs } = plan.program;
  const inputTypes = sources.map(
    ({ name, rowType }) => `${propertyKey(name)}: ${module.typeOf(rowType)};`,
  );
  const outputTypes = outputs.map(
    ({ name, stream }) => `${propertyKey(name)}: ${module.typeOf(stream.rowType)};`,
  );
  return [
    `export const definition: wdsl.JobDefinition = {
      name: ${stringLiteral(module.fileName)},
      sources: [${plan.sources.map((usage) => sourceEntry(module, plan, usage)).join(", ")}],
      outputs: [${outputs.map((output) => outputEntry(module, output)).join(", ")}],
      wire,
    };`,
    `export interface Inputs {\n${inputTypes.join("\n")}\n}`,
    `export interface Outputs {\n${outputTypes.join("\n")}\n}`,
    `/** Starts the job inside your program: push rows in, and receive results as windows fire. */
    export function createJob(receivers: wdsl.Receivers<Outputs>, options?: wdsl.JobOptions): wdsl.Job<Inputs> {
      return new wdsl.Job(definition, receivers, options);
    }`,
    `/** Runs the job over iterables of rows, and yields its results as they are asked for. */
    export function runJob(inputs: wdsl.Iterables<Inputs>, options?: wdsl.RunOptions): wdsl.JobRun<Outputs> {
      return new wdsl.JobRun(definition, inputs, options);
    }`,
  ];
}

function sourceEntry(module: ModuleBuilder, { optimize }: Plan, usage: SourceUsage): string {
  const { name, time, eventTime } = usage.source;
  const entries = [`name: ${stringLiteral(name)}`, `time: "${time ?? "none"}"`];
  for (const option of ["idleAfter", "maxAhead"] as const) {
    const value = eventTime?.[option];
    if (value !== undefined) entries.push(`${option}: ${numberLiteral(value)}`);
  }
  return `{ ${entries.join(", ")}, readers: ${generateReaders(module, usage, { optimize })} }`;
}

function outputEntry(module: ModuleBuilder, output: Output): string {
  return `{ name: ${stringLiteral(output.name)}, writers: ${generateWriters(module, output)} }`;
}
