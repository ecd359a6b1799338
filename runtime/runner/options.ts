import { util } from "../connectors/builtins.js";
import { UsageError } from "../errors/failures.js";
import { suggest } from "./suggestions.js";

interface Option {
  /** How help shows the value. Absent on a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly help: string;
}

export const OPTIONS = {
  input: { value: "NAME=FILE", help: "Read source NAME from FILE; repeat for more files" },
  output: { value: "[NAME=]FILE", help: "Write output NAME, or the first output, to FILE" },
  format: { value: "FORMAT", help: "json, jsonl, ndjson or csv (default: by name or content)" },
  "output-format": {
    value: "FORMAT",
    help: "jsonl, csv, tsv or table (default: by name; a table on a terminal)",
  },
  encoding: {
    value: "NAME",
    help: "Such as utf-8, utf-16le, latin1, windows-1251 or gbk (default: by content)",
  },
  delimiter: {
    value: "CHARACTER",
    help: "What separates a CSV's cells, or tab (default: by content)",
  },
  decimal: { value: "MARK", help: "point or comma: whether a CSV writes 1.5 or 1,5" },
  "no-header": { help: "CSV columns are the source's fields, in order" },
  sort: { help: "Read all the input, and sort it by event time first" },
  "bad-rows": { value: "FILE", help: "Set unreadable rows aside in FILE, and go on" },
  stats: { value: "FILE", help: "Write what became of the rows to FILE, as JSON" },
  threads: { value: "N", help: "Threads that read files and run key groups (default: up to 4)" },
  "key-groups": { value: "N", help: "Split the keys into N groups (default: once that pays)" },
  checkpoint: { value: "DIR", help: "Keep the job's state in DIR, and resume from it" },
  "checkpoint-every": { value: "DURATION", help: "The time between checkpoints (default: 10s)" },
  follow: { help: "Wait for more at the end of each source's last file" },
  metrics: { value: "[HOST:]PORT", help: "Serve Prometheus metrics (default host: 127.0.0.1)" },
  "kafka-config": { value: "FILE", help: "TLS and SASL settings for kafka:// addresses" },
  help: { short: "h", help: "Show this text" },
} as const satisfies Record<string, Option>;

export type OptionName = keyof typeof OPTIONS;

export interface Argument {
  /** `file` stands for an argument that belongs to no option. */
  readonly name: OptionName | "file";
  /** Empty for a switch. */
  readonly value: string;
}

export const optionEntries = Object.entries<Option>(OPTIONS);

/** Splits a command line, keeping its order. */
export function readArguments(argv: readonly string[]): Argument[] {
  // This comes first, because other errors would print the argument with its password.
  if (argv.some((argument) => /kafka:\/\/.*[@?]/is.test(argument))) {
    throw new UsageError(
      "a Kafka address cannot hold credentials or settings",
      "Put them in a file for --kafka-config, or in the environment.",
    );
  }
  const options = Object.fromEntries(
    optionEntries.map(([name, { value, short }]) => [
      name,
      { type: value ? "string" : "boolean", ...(short && { short }) } as const,
    ]),
  );
  // Not strict, so that the errors below can suggest a fix.
  const { tokens } = util.parseArgs({ args: [...argv], options, strict: false, tokens: true });
  return tokens.flatMap((token): Argument[] => {
    if (token.kind === "option-terminator") return [];
    if (token.kind === "positional") return [{ name: "file", value: token.value }];
    if (!Object.hasOwn(OPTIONS, token.name)) throw unknownOption(argv[token.index]);
    const name = token.name as OptionName;
    checkValue(name, token.value, token.inlineValue === true);
    return [{ name, value: token.value ?? "" }];
  });
}

function unknownOption(argument: string): UsageError {
  const given = argument.split("=")[0];
  const known = optionEntries.map(([name]) => `--${name}`);
  return new UsageError(`unknown option ${given}`, suggest(given, known));
}

function checkValue(name: OptionName, value: string | undefined, isInline: boolean): void {
  const option: Option = OPTIONS[name];
  if (!option.value) {
    if (value !== undefined) throw new UsageError(`--${name} takes no value`);
  } else if (!value || (!isInline && /^-./.test(value))) {
    throw new UsageError(`--${name} needs a value`, `Write --${name} ${option.value}.`);
  }
}
