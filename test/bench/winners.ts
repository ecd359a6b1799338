// Which variant of a peer was the fastest, so that later runs need not try the others.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Entrant } from "./race.js";
import type { CaseResult } from "./results.js";

/** The names of the variants are in it, so a new variant brings a new trial. */
const fileOf = (folder: string, { task, variants }: Entrant): string =>
  join(folder, [task, ...Object.keys(variants)].join(", "));

export function withoutLosers(folder: string, entrant: Entrant): Entrant {
  const file = fileOf(folder, entrant);
  if (!entrant.task || !existsSync(file)) return entrant;
  const winner = readFileSync(file, "utf8");
  return { ...entrant, variants: { [winner]: entrant.variants[winner] } };
}

export function rememberWinner(folder: string, entrant: Entrant, result: CaseResult): void {
  if (!entrant.task || result.failures.length > 0) return;
  const { variant, runs } = result.standings[entrant.name];
  if (!runs[0].isOverLimit) writeFileSync(fileOf(folder, entrant), variant);
}
