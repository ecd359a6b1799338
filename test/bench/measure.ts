import { spawnSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** A program and its arguments. It writes its results to standard output. */
export type Command = readonly [program: string, ...args: string[]];

export interface Measurement {
  readonly seconds: number;
  /** NaN if the program does not report it. */
  readonly peakMegabytes: number;
}

export function nodeCommand(...args: string[]): Command {
  const reporter = fileURLToPath(new URL("peak-memory.cjs", import.meta.url));
  return [process.execPath, "--require", reporter, ...args];
}

/** Times the whole process, start-up included. */
export function measure([program, ...args]: Command, outputPath: string): Measurement {
  const output = openSync(outputPath, "w");
  const started = performance.now();
  const result = spawnSync(program, args, { stdio: ["ignore", output, "inherit", "pipe"] });
  const seconds = (performance.now() - started) / 1000;
  closeSync(output);
  if (result.status !== 0) {
    const cause = result.error?.message ?? result.signal ?? `exit status ${result.status}`;
    throw new Error(`${[program, ...args].join(" ")} failed: ${cause}`);
  }
  return { seconds, peakMegabytes: (parseInt(String(result.output[3])) * 1024) / 1e6 };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}
