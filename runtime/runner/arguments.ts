import type { RunnableJob } from "../engine/job/index.js";
import type { ReaderOptions } from "../engine/batch/row-reader.js";
import { isAddress, schemeOf } from "../connectors/connector.js";
import { UsageError } from "../errors/failures.js";
import type { Argument } from "./options.js";
import { suggest } from "./suggestions.js";
import { type Encoding, ENCODING_HINT, encodingNamed } from "../connectors/file/text/encodings.js";
import { MAX_KEY_GROUPS } from "./groups/split-policy.js";
import { MAX_THREADS } from "./threads/chunk-ring.js";
import { Registry } from "./registry.js";
import type { Format } from "../formats/format.js";
import { STANDARD_STREAM } from "../connectors/file/inputs.js";

const MILLISECONDS: Record<string, number> = { ms: 1, s: 1e3, m: 6e4, h: 36e5, d: 864e5 };

/** A command line, matched against one job. */
export interface RunnerOptions {
  /** For each source, the places that it reads, in order. */
  readonly inputs: readonly (readonly string[])[];
  /** For each output, the place that it writes. */
  readonly outputs: readonly string[];
  readonly format: string | undefined;
  readonly outputFormat: string | undefined;
  readonly encoding: Encoding | undefined;
  readonly header: boolean;
  readonly dialect: Pick<ReaderOptions, "delimiter" | "decimal">;
  readonly sort: boolean;
  readonly badRows: string | undefined;
  readonly stats: string | undefined;
  readonly threads: number | undefined;
  readonly keyGroups: number | undefined;
  readonly checkpoint: { readonly folder: string; readonly every: number } | undefined;
  readonly follow: boolean;
  /** `[HOST:]PORT`, as it was given. */
  readonly metrics: string | undefined;
  readonly kafkaConfig: string | undefined;
}

export function bindArguments(
  definition: RunnableJob,
  given: readonly Argument[],
  registry: Registry,
): RunnerOptions {
  const { readable, writable } = registry.formats;
  const inputs = bindInputs(namesOf(definition.sources), given, registry);
  const outputs = bindOutputs(namesOf(definition.outputs), given, registry);
  const format = formatOf(given, "format", readable, registry);
  const encoding = encodingOf(given);
  const [badRows, stats] = bindReports(given, outputs, registry);
  const sort = given.some(({ name }) => name === "sort");
  if (sort && !definition.sources.some(({ time }) => time === "event")) {
    throw new UsageError("--sort has no time to sort by", "Give the source an eventTime.");
  }
  const follow = given.some(({ name }) => name === "follow");
  if (sort && (follow || inputs.flat().some(isAddress))) {
    const endless = follow ? "a followed file" : "a topic";
    throw new UsageError(`--sort needs the input to end, and ${endless} never does`);
  }
  return {
    inputs,
    outputs,
    format,
    header: !given.some(({ name }) => name === "no-header"),
    outputFormat: formatOf(given, "output-format", writable, registry),
    encoding,
    dialect: {
      delimiter: delimiterOf(given),
      decimal: choice(given, "decimal", ["point", "comma"]),
    },
    sort,
    badRows,
    stats,
    threads: countOf(given, "threads", MAX_THREADS),
    keyGroups: countOf(given, "key-groups", MAX_KEY_GROUPS),
    checkpoint: checkpointOf(given),
    follow,
    metrics: lastValue(given, "metrics"),
    kafkaConfig: lastValue(given, "kafka-config"),
  };
}

function checkpointOf(given: readonly Argument[]): RunnerOptions["checkpoint"] {
  const folder = lastValue(given, "checkpoint");
  const asked = lastValue(given, "checkpoint-every");
  if (folder === undefined) {
    if (asked === undefined) return undefined;
    throw new UsageError("--checkpoint-every needs a folder", "Add --checkpoint DIR.");
  }
  const [, count, unit] = /^(\d+(?:\.\d+)?)(ms|[smhd])$/.exec(asked ?? "10s") ?? [];
  const every = Number(count) * MILLISECONDS[unit];
  if (every >= 1) return { folder, every };
  throw new UsageError(
    `--checkpoint-every cannot be ${asked}`,
    "Give a duration of at least 1ms, such as 500ms, 10s or 5m.",
  );
}

function bindReports(
  given: readonly Argument[],
  outputs: readonly string[],
  registry: Registry,
): (string | undefined)[] {
  let isOutputTaken = outputs.includes(STANDARD_STREAM);
  return (["bad-rows", "stats"] as const).map((option) => {
    const value = lastValue(given, option);
    const where = value && placeOf(value, "/dev/stdout", registry);
    if (where && isAddress(where)) throw new UsageError(`--${option} needs a file, not a topic`);
    if (where !== STANDARD_STREAM) return where;
    if (isOutputTaken) {
      throw new UsageError(
        `--${option} cannot share standard output`,
        "Give a file, or /dev/stderr.",
      );
    }
    isOutputTaken = true;
    return where;
  });
}

function delimiterOf(given: readonly Argument[]): string | undefined {
  const value = lastValue(given, "delimiter");
  if (value === "tab" || value === "\\t") return "\t";
  if (value === undefined || /^(?!["\d])[\t -~]$/.test(value)) return value;
  throw new UsageError(
    `--delimiter cannot be ${value}`,
    "Give tab, or one ASCII character that is no digit or double quote.",
  );
}

function lastValue(given: readonly Argument[], option: Argument["name"]): string | undefined {
  return given.findLast(({ name }) => name === option)?.value;
}

function countOf(
  given: readonly Argument[],
  option: Argument["name"],
  max: number,
): number | undefined {
  const value = lastValue(given, option);
  if (value === undefined) return undefined;
  if (/^[1-9]\d*$/.test(value) && Number(value) <= max) return Number(value);
  throw new UsageError(`--${option} cannot be ${value}`, `Give a number from 1 to ${max}.`);
}

function namesOf(parts: readonly { readonly name: string }[]): string[] {
  return parts.map(({ name }) => name);
}

function bindInputs(
  sources: readonly string[],
  given: readonly Argument[],
  registry: Registry,
): string[][] {
  const inputs = sources.map((): string[] => []);
  for (const { name, value } of given) {
    if (name !== "file" && name !== "input") continue;
    const [index, where] = name === "file" ? [undefined, value] : split(value, sources, "source");
    if (index === undefined && sources.length !== 1) {
      throw new UsageError(
        `${value} names no source, and this job has ${sources.length}`,
        `Write --input NAME=${value}, where NAME is one of: ${sources.join(", ")}.`,
      );
    }
    inputs[index ?? 0].push(placeOf(where, "/dev/stdin", registry));
  }
  if (sources.length === 1 && inputs[0].length === 0) return [[STANDARD_STREAM]];
  const unbound = sources.find((_, index) => inputs[index].length === 0);
  if (unbound !== undefined) {
    throw new UsageError(`source ${unbound} has no input`, `Add --input ${unbound}=FILE.`);
  }
  if (inputs.some((places) => places.slice(0, -1).some(isAddress))) {
    throw new UsageError(
      "a topic never ends, so it must be its source's last input",
      "Give each topic a source of its own, and join them with union.",
    );
  }
  if (inputs.flat().filter((where) => where === STANDARD_STREAM).length > 1) {
    throw new UsageError("standard input can be read only once");
  }
  return inputs;
}

function bindOutputs(
  outputs: readonly string[],
  given: readonly Argument[],
  registry: Registry,
): string[] {
  const bound = new Map<number, string>();
  for (const { name, value } of given) {
    if (name !== "output") continue;
    const [index = 0, where] = split(value, outputs, "output");
    if (bound.has(index)) throw new UsageError(`output ${outputs[index]} is given two places`);
    bound.set(index, placeOf(where, "/dev/stdout", registry));
  }
  const places = outputs.map((name, index) => {
    const where = bound.get(index) ?? (index === 0 ? STANDARD_STREAM : undefined);
    if (where !== undefined) return where;
    throw new UsageError(
      `output ${name} has nowhere to go`,
      `Add --output ${name}=FILE, or --output ${name}=/dev/null to drop its rows.`,
    );
  });
  const [first, second] = outputs.filter((_, index) => places[index] === STANDARD_STREAM);
  if (second !== undefined) {
    throw new UsageError(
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
  throw new UsageError(`this job has no ${kind} called ${unknown}`, suggest(unknown, names));
}

/** A standard stream that is a socket cannot be opened by its path, so that becomes `-`. */
function placeOf(where: string, standardPath: string, registry: Registry): string {
  if (where === "") throw new UsageError("a file name is empty");
  const scheme = schemeOf(where);
  if (scheme && !registry.connectorOf(where) && !registry.missingPartError(where)) {
    throw new UsageError(`this runner handles files and pipes, not ${scheme}:// addresses`);
  }
  return where === standardPath ? STANDARD_STREAM : where;
}

/** The first name of the format that the option names. */
function formatOf(
  given: readonly Argument[],
  option: Argument["name"],
  formats: readonly Format[],
  registry: Registry,
): string | undefined {
  const missing = registry.missingPartError(lastValue(given, option) ?? "");
  if (missing) throw missing;
  const name = choice(
    given,
    option,
    formats.flatMap(({ names }) => names),
  );
  return name && formats.find(({ names }) => names.includes(name))?.names[0];
}

function encodingOf(given: readonly Argument[]): Encoding | undefined {
  const label = lastValue(given, "encoding");
  const encoding = label === undefined ? undefined : encodingNamed(label);
  if (label === undefined || encoding !== undefined) return encoding;
  throw new UsageError(`--encoding cannot be ${label}`, ENCODING_HINT);
}

function choice<Choice extends string>(
  given: readonly Argument[],
  option: Argument["name"],
  choices: readonly Choice[],
): Choice | undefined {
  const value = lastValue(given, option);
  const chosen = choices.find((known) => known === value);
  if (value === undefined || chosen !== undefined) return chosen;
  throw new UsageError(`--${option} cannot be ${value}`, suggest(value, choices));
}
