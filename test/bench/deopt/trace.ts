import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";

const BAILOUT =
  /^\[bailout \(kind: [^,]*, reason: (.*?)\): begin\. deoptimizing [^<]*<JSFunction ?(.*?) ?\(sfi/;
/** The end of the input reaches new code, which costs a function one or two. */
const REPEATEDLY = 3;

export interface Trace {
  readonly total: number;
  /** The functions that deoptimised repeatedly after the warm-up, each with V8's reasons. */
  readonly unstable: readonly (readonly [name: string, reasons: string[]])[];
}

/** The warm-up ends when the script has read that many bytes, which only Linux tells. */
export async function traceDeoptimisations(args: string[], warmUpBytes: number): Promise<Trace> {
  const child = spawn(process.execPath, ["--trace-deopt", ...args]);
  const steady = new Map<string, string[]>();
  let total = 0;
  let messages = "";
  child.stderr.on("data", (text) => (messages += text));
  createInterface({ input: child.stdout }).on("line", (line) => {
    const [, reason, name] = BAILOUT.exec(line) ?? [];
    if (reason === undefined) return;
    total++;
    if (bytesReadBy(child.pid) < warmUpBytes) return;
    steady.set(name, [...(steady.get(name) ?? []), reason]);
  });
  const [status] = await once(child, "close");
  if (status !== 0) throw new Error(`${args[0]} failed: ${messages}`);
  return { total, unstable: [...steady].filter(([, { length }]) => length >= REPEATEDLY) };
}

function bytesReadBy(pid?: number): number {
  try {
    return Number(/rchar: (\d+)/.exec(readFileSync(`/proc/${pid}/io`, "utf8"))?.[1]);
  } catch {
    return Infinity; // It has ended, so it has read everything.
  }
}
