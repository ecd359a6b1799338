import { closeSync, openSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { firstDifference } from "./compare.js";
import { contenders } from "./contenders.js";
import { measure, median, type Measurement } from "./measure.js";
import type { Workload } from "./workload.js";

export interface Race {
  readonly inputBytes: number;
  /** Median time and highest peak, in the order of `contenders`. */
  readonly results: readonly (Measurement & { readonly name: string })[];
}

/** Runs the contenders in turn, so that a change in the machine's load falls on all alike. */
export function race(workload: Workload, rows: number, runs: number, scratch: string): Race {
  const input = join(scratch, `input.${workload.extension}`);
  const output = join(scratch, "output.jsonl");
  writeLines(input, workload.lines(rows));
  const entrants = contenders.flatMap((contender) => {
    const command = contender.prepare(workload, input, scratch);
    return command ? [{ name: contender.name, command, measurements: [] as Measurement[] }] : [];
  });

  let reference: string | undefined;
  for (let run = 0; run < runs; run++) {
    for (const { name, command, measurements } of entrants) {
      const measurement = measure(command, output);
      const text = readFileSync(output, "utf8");
      if (text === "") throw new Error(`${name} wrote nothing`);
      reference ??= text;
      const difference = text === reference ? undefined : firstDifference(reference, text);
      if (difference) throw new Error(`${name} disagrees with ${entrants[0].name}: ${difference}`);
      measurements.push(measurement);
    }
  }

  const results = entrants.map(({ name, measurements }) => ({
    name,
    seconds: median(measurements.map(({ seconds }) => seconds)),
    peakMegabytes: Math.max(...measurements.map(({ peakMegabytes }) => peakMegabytes)),
  }));
  return { inputBytes: statSync(input).size, results };
}

function writeLines(path: string, lines: Iterable<string>): void {
  const file = openSync(path, "w");
  let text = "";
  for (const line of lines) {
    text += line;
    if (text.length < 1 << 16) continue;
    writeFileSync(file, text);
    text = "";
  }
  writeFileSync(file, text);
  closeSync(file);
}
