import type { JobDefinition } from "../core/index.js";
import type { InputFormat } from "../input/row-reader.js";
import { WrongCall } from "./failures.js";
import { INPUT_FORMATS } from "./input-format.js";
import type { Argument } from "./options.js";
import { suggest } from "./suggestions.js";
import { MOST_THREADS } from "./threads/chunk-ring.js";

export const STANDARD_STREAM = "-";

/** A command line, matched against one job. */
export interface Call {
  /** For each source, the places that it reads, in order. */
  readonly inputs: readonly (readonly string[])[];
  /** For each output, the place that it writes. */
  readonly outputs: readonly string[];
  readonly format: InputFormat | undefined;
  readonly header: boolean;
  readonly threads: number | undefined;
}

export function bindArguments(definition: JobDefinition, given: readonly Argument[]): Call {
  const inputs = bindInputs(namesOf(definition.sources), given);
  const outputs = bindOutputs(namesOf(definition.outputs), given);
  if (!choice(given, "output-format", ["jsonl"])) outputs.forEach(refuseCsvName);
  const format = choice(given, "format", [...INPUT_FORMATS.keys()]);
  return {
    inputs,
    outputs,
    format: format === undefined ? undefined : INPUT_FORMATS.get(format),
    header: !given.some(({ name }) => name === "no-header"),
    threads: threadCount(given),
  };
}

function threadCount(given: readonly Argument[]): number | undefined {
  const value = given.findLast(({ name }) => name === "threads")?.value;
  if (value === undefined) return undefined;
  if (/^[1-9]\d*$/.test(value) && Number(value) <= MOST_THREADS) return Number(value);
  throw new WrongCall(`--threads cannot be ${value}`, `Give a number from 1 to ${MOST_THREADS}.`);
}

function namesOf(parts: readonly { readonly name: string }[]): string[] {
  return parts.map(({ name }) => name);
}

function bindInputs(sources: readonly string[], given: readonly Argument[]): string[][] {
  const inputs = sources.map((): string[] => []);
  for (const { name, value } of given) {
    if (name !== "file" && name !== "input") continue;
    const [index, where] = name === "file" ? [undefined, value] : split(value, sources, "source");
    if (index === undefined && sources.length !== 1) {
      throw new WrongCall(
        `${value} names no source, and this job has ${sources.length}`,
        `Write --input NAME=${value}, where NAME is one of: ${sources.join(", ")}.`,
      );
    }
    inputs[index ?? 0].push(placeOf(where, "/dev/stdin"));
  }
  if (sources.length === 1 && inputs[0].length === 0) return [[STANDARD_STREAM]];
  const unbound = sources.find((_, index) => inputs[index].length === 0);
  if (unbound !== undefined) {
    throw new WrongCall(`source ${unbound} has no input`, `Add --input ${unbound}=FILE.`);
  }
  if (inputs.flat().filter((where) => where === STANDARD_STREAM).length > 1) {
    throw new WrongCall("standard input can be read only once");
  }
  return inputs;
}

function bindOutputs(outputs: readonly string[], given: readonly Argument[]): string[] {
  const bound = new Map<number, string>();
  for (const { name, value } of given) {
    if (name !== "output") continue;
    const [index = 0, where] = split(value, outputs, "output");
    if (bound.has(index)) throw new WrongCall(`output ${outputs[index]} is given two places`);
    bound.set(index, placeOf(where, "/dev/stdout"));
  }
  const places = outputs.map((name, index) => {
    const where = bound.get(index) ?? (index === 0 ? STANDARD_STREAM : undefined);
    if (where !== undefined) return where;
    throw new WrongCall(
      `output ${name} has nowhere to go`,
      `Add --output ${name}=FILE, or --output ${name}=/dev/null to drop its rows.`,
    );
  });
  const [first, second] = outputs.filter((_, index) => places[index] === STANDARD_STREAM);
  if (second !== undefined) {
    throw new WrongCall(
      `outputs ${first} and ${second} would both go to standard output`,
      `Add --output ${first}=FILE.`,
    );
  }
  return places;
}

/** Splits `NAME=WHERE`. An equals sign after a slash is part of a path. */
function split(
  value: string,
  names: readonly string[],
  kind: string,
): [index: number | undefined, where: string] {
  const index = names.findIndex((name) => value.startsWith(`${name}=`));
  if (index >= 0) return [index, value.slice(names[index].length + 1)];
  const unknown = /^([^=/\\]+)=/.exec(value)?.[1];
  if (unknown === undefined) return [undefined, value];
  throw new WrongCall(`this job has no ${kind} called ${unknown}`, suggest(unknown, names));
}

/** A standard stream that is a socket cannot be opened by its path, so that becomes `-`. */
function placeOf(where: string, standardPath: string): string {
  if (where === "") throw new WrongCall("a file name is empty");
  const scheme = /^([a-z][a-z0-9+]+):\/\//i.exec(where)?.[1];
  if (scheme)
    throw new WrongCall(`this runner handles files and pipes, not ${scheme}:// addresses`);
  return where === standardPath ? STANDARD_STREAM : where;
}

function refuseCsvName(where: string): void {
  if (!/\.[ct]sv$/i.test(where)) return;
  throw new WrongCall(
    `${where} is named like a CSV file, but results are written as JSON Lines`,
    "Choose another name, or add --output-format jsonl.",
  );
}

function choice(
  given: readonly Argument[],
  option: Argument["name"],
  choices: readonly string[],
): string | undefined {
  const value = given.findLast(({ name }) => name === option)?.value;
  if (value === undefined || choices.includes(value)) return value;
  throw new WrongCall(`--${option} cannot be ${value}`, suggest(value, choices));
}
