import { renameSync } from "node:fs";
import { join } from "node:path";
import { checksumOf, differenceOf, digestOf, type Digest } from "./compare.js";
import { measure, type Command, type Measurement } from "./measure.js";
import type { CaseResult, Standing } from "./results.js";

export interface Entrant {
  readonly name: string;
  /** Ways to do the job, by name, the likeliest first. The first round keeps the fastest. */
  readonly variants: Readonly<Record<string, Command>>;
  /** Names what it has to do, if the fastest variant for that is to be remembered. */
  readonly task?: string;
  /** Its output is not the job's results. */
  readonly isUncompared?: boolean;
}

export interface Rules {
  readonly runs: number;
  /** Seconds for one run. */
  readonly limit: number;
  /** A peer that has used this many seconds in a case gets no further run. */
  readonly patience: number;
  readonly skipsMemory?: boolean;
}

/** Every entrant writes here, by standard output or by name. */
export const outputIn = (scratch: string): string => join(scratch, "output.jsonl");

const workOf = ({ workSeconds, seconds }: Measurement): number => workSeconds ?? seconds;

/** Runs the entrants in turn, so that a change in the machine's load falls on all alike. */
export async function race(
  entrants: Entrant[],
  rules: Rules,
  scratch: string,
): Promise<CaseResult> {
  const output = outputIn(scratch);
  const standings: Record<string, Standing> = {};
  const failures: string[] = [];
  let reference: { name: string; digest: Digest } | undefined;
  const accepted = new Set<string>();

  function check(name: string): void {
    const checksum = checksumOf(output);
    if (!accepted.has(checksum)) compare(name);
    accepted.add(checksum);
  }

  function compare(name: string): void {
    const digest = digestOf(output);
    if (digest.rows === 0) throw new Error("it wrote nothing");
    if (!reference) {
      reference = { name, digest };
      renameSync(output, join(scratch, "reference.jsonl"));
      return;
    }
    const difference = differenceOf(reference.digest, digest);
    if (!difference) return;
    renameSync(output, join(scratch, `${name}.jsonl`));
    throw new Error(`it disagrees with ${reference.name}: ${difference}`);
  }

  async function run(entrant: Entrant, variant: string, limit: number) {
    try {
      const measurement = await measure(entrant.variants[variant], { ...rules, output, limit });
      if (!measurement.isOverLimit && !entrant.isUncompared) check(entrant.name);
      return measurement;
    } catch (error) {
      failures.push(`${entrant.name} (${variant}): ${(error as Error).message}`);
      return undefined;
    }
  }

  for (const entrant of entrants) {
    let best: Standing | undefined;
    for (const variant of Object.keys(entrant.variants)) {
      const toBeat = best && !best.runs[0].isOverLimit ? workOf(best.runs[0]) : undefined;
      const result = await run(entrant, variant, toBeat ?? rules.limit);
      if (!result || (best && result.isOverLimit)) continue;
      if (toBeat === undefined || workOf(result) < toBeat) best = { variant, runs: [result] };
    }
    if (best) standings[entrant.name] = best;
  }

  for (let round = 1; round < rules.runs && failures.length === 0; round++) {
    for (const entrant of entrants) {
      const { variant, runs } = standings[entrant.name];
      const spent = runs.reduce((sum, { seconds }) => sum + seconds, 0);
      const isSlowPeer = entrant.name !== "wdsl" && spent > rules.patience;
      if (isSlowPeer || runs.some(({ isOverLimit }) => isOverLimit)) continue;
      const result = await run(entrant, variant, rules.limit);
      if (result) runs.push(result);
    }
  }
  return { standings, failures, outputRows: reference?.digest.rows };
}
