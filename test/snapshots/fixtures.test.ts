// Snapshots from released formats. They are never written again: if one fails, the code is wrong.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadJob } from "../support/load-job.js";
import { restored } from "../support/snapshots.js";

const FOLDER = new URL("format-1/", import.meta.url);

const linesOf = (bytes) =>
  String(bytes)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

function finish(job, steps) {
  const { definition, engine } = job;
  for (const { clock, source, row } of steps) {
    job.clock(clock);
    engine.push(
      definition.sources.findIndex(({ name }) => name === source),
      row,
    );
  }
  job.end();
  return [
    ...definition.outputs.flatMap(({ name }) =>
      job.take(name).map((row) => ({ output: name, row })),
    ),
    ...engine.operators.map(({ lost }) => ({ lost: { ...lost } })),
  ];
}

test.each(readdirSync(FOLDER))("format 1: %s resumes under both plans", (name) => {
  const read = (file) => readFileSync(new URL(`${name}/${file}`, FOLDER));
  for (const optimize of [true, false]) {
    const { definition } = loadJob(String(read("job.wdsl")), { optimize });
    for (const file of ["fast.snapshot", "general.snapshot"]) {
      const found = finish(restored(definition, read(file)), linesOf(read("input.jsonl")));
      expect(found, `${file}, optimize: ${optimize}`).toEqual(linesOf(read("expected.jsonl")));
    }
  }
});
