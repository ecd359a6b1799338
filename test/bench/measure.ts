import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, rmSync } from "node:fs";

export type Command = readonly [program: string, ...args: string[]];

export interface Measurement {
  /** The whole process. */
  readonly seconds: number;
  /** From the first row to the last, for a program that reports them. */
  readonly workSeconds?: number;
  readonly peakMegabytes?: number;
  /** It was stopped, so its times are lower bounds. */
  readonly isOverLimit: boolean;
}

export interface Conditions {
  /** Receives standard output. */
  readonly output: string;
  /** Seconds. They start again when the program reports its first row. */
  readonly limit: number;
  readonly skipsMemory?: boolean;
}

/** Node's own variables can double its start-up, as extra certificates do, and hide the runner's. */
const ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_")),
);

const WITH_MEMORY = ["time", "--format", "peak-kibibytes %M"];
const hasGnuTime = spawnSync(WITH_MEMORY[0], [...WITH_MEMORY.slice(1), "true"]).status === 0;

export async function measure(command: Command, conditions: Conditions): Promise<Measurement> {
  const [program, ...args] =
    hasGnuTime && !conditions.skipsMemory ? [...WITH_MEMORY, ...command] : command;
  rmSync(conditions.output, { force: true });
  const output = openSync(conditions.output, "w");
  const started = performance.now();
  // A group of its own, so that stopping `time` stops the program too.
  const child = spawn(program, args, {
    stdio: ["ignore", output, "pipe"],
    detached: true,
    env: ENVIRONMENT,
  });
  let stoppedAt: number | undefined;
  const stop = (): void => {
    stoppedAt = Date.now();
    if (child.pid && child.exitCode === null && child.signalCode === null) {
      process.kill(-child.pid, "SIGKILL");
    }
  };
  const timer = setTimeout(stop, conditions.limit * 1000);
  process.on("exit", stop);

  let messages = "";
  const reported = (name: string): number[] =>
    [...messages.matchAll(new RegExp(`^${name} (\\d+)$`, "gm"))].map(([, value]) => Number(value));
  child.stderr?.on("data", (text) => {
    messages += text;
    if (String(text).includes("first-row")) timer.refresh();
  });
  const [status] = await once(child, "close").finally(() => {
    clearTimeout(timer);
    process.off("exit", stop);
    closeSync(output);
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0 && !stoppedAt) throw new Error(`it failed: ${messages.slice(0, 3000)}`);

  const [firstRow] = reported("first-row");
  const lastRow = stoppedAt ?? reported("last-row").at(-1);
  const [peak] = reported("peak-kibibytes");
  return {
    seconds,
    workSeconds: firstRow && lastRow && (lastRow - firstRow) / 1000,
    peakMegabytes: peak && (peak * 1024) / 1e6,
    isOverLimit: stoppedAt !== undefined,
  };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}
