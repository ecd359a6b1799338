import { JobFault } from "../engine/job/index.js";
import { reasonOf } from "../errors/failures.js";

/**
 * A source map, sorted: the runner's code from this line and column on comes from `jobLine`, or 0.
 */
export type JobLines = readonly (readonly [line: number, column: number, jobLine: number])[];

/** The bundler declares it at the top of the runner. */
declare const WDSL_JOB_LINES: JobLines | undefined;

export const RAISE_HEAP = "node --max-old-space-size=MEBIBYTES raises the limit";

/** V8's limits. Its errors for them differ only in their messages. */
const LIMITS = [
  [
    /^Invalid string length|^Cannot create a string longer/,
    "too-large",
    "a string has grown too long",
  ],
  [/^Invalid (typed )?array length/, "too-large", "a list or a table has grown too long"],
  [/^(Map|Set) maximum size/, "too-large", "there are too many distinct values"],
  [/^Array buffer allocation failed/, "too-large", "there is no memory left for more state"],
  [
    /^Worker terminated due to reaching memory/,
    "out-of-memory",
    `the state of a thread's key groups has outgrown its heap; ${RAISE_HEAP}`,
  ],
  [/^Maximum call stack/, "stack-overflow", "calls are nested too deeply"],
] as const;

/** Wraps an unexpected error, and finds the line of the job that threw it from its stack. */
export function asJobFault(job: string, error: unknown): JobFault {
  if (error instanceof JobFault) return error;
  const message = reasonOf(error);
  const [, code = "internal", reason = message] =
    LIMITS.find(([words]) => words.test(message)) ?? [];
  const line = error instanceof Error ? jobLineIn(error.stack ?? "") : 0;
  return new JobFault(line > 0 ? `${job}:${line}:1` : job, code, reason, { cause: error });
}

function jobLineIn(stack: string): number {
  if (typeof WDSL_JOB_LINES === "undefined") return 0;
  for (const afterFile of stack.split(`${import.meta.url}:`).slice(1)) {
    const [line, column] = afterFile.split(":").map((digits) => parseInt(digits));
    const entry = WDSL_JOB_LINES.findLast(
      ([startLine, startColumn]) =>
        startLine < line || (startLine === line && startColumn <= column),
    );
    if (entry?.[2]) return entry[2];
  }
  return 0;
}
