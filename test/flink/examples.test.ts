import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import type { SourceDefinition } from "../../runtime/index.js";
import { type Example, findExamples } from "../support/examples.js";
import { loadJob, planOf } from "../support/load-job.js";
import { disagreement } from "./support/compare.js";
import { type Answer, answersOnFlink, type Result, type Trial } from "./support/on-flink.js";
import { resultsOnNode } from "./support/on-node.js";

const read = (path: string) => readFileSync(path, "utf8");
const examples = findExamples().filter(({ usesClock }) => !usesClock);
let trials: Trial[];
let answers: Map<string, Answer>;

function rowsOf({ readers }: SourceDefinition<unknown>, path: string) {
  const reader = readers.open({ format: path.endsWith(".csv") ? "csv" : "json", header: true });
  const bytes = readFileSync(path);
  const rows: object[] = [];
  for (let at = 0, before = -1; at > before;) {
    [before, at] = [at, reader.decode(bytes, at, bytes.length, true)];
    expect(reader.badRow).toBeUndefined();
    for (let index = 0; index < reader.count; index++) {
      rows.push(structuredClone(reader.row(index) as object));
    }
  }
  return rows;
}

function trialOf({ job, inputs }: Example, index: number): Trial {
  // The rows reach Flink already read, with their times in epoch milliseconds.
  const text = read(job).replace(/(: timestamp)\((unit|format|zone):.*?\)/g, "$1");
  const { sources } = loadJob(read(job), { optimize: false }).definition;
  const rows = sources.flatMap((source) =>
    rowsOf(source, inputs[source.name]).map((row) => ({ source: source.name, row })),
  );
  const steps = [...rows, ...sources.map(({ name }) => ({ end: name }))];
  return { name: `example${index}`, plan: planOf(text), steps, byHand: false };
}

beforeAll(async () => {
  trials = examples.map(trialOf);
  ({ answers } = await answersOnFlink(trials));
});

test("most examples go by event time", () => expect(examples.length).toBeGreaterThan(15));

test.each(examples)("example $name gives the same rows on Flink", (example) => {
  const trial = trials[examples.indexOf(example)];
  const { results, failure } = answers.get(trial.name);
  expect(failure).toBeUndefined();
  const onNode = resultsOnNode(loadJob(read(example.job)).definition, trial);
  const expected = Object.entries(example.expected).flatMap(([output, file]) => {
    const lines = read(file).trim().split("\n");
    return lines.map((json) => ({ output, moment: null, json }));
  });
  const timeless = (rows: Result[]) => rows.map((row) => ({ ...row, moment: null }));
  expect(disagreement(trial.plan, expected, timeless(results))).toBeUndefined();
  // The watermarks of two sources race, so only one source gives each row a fixed moment.
  if (trial.plan.program.sources.length > 1) return;
  expect(disagreement(trial.plan, onNode, results)).toBeUndefined();
});
