import { readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { folderWith, parseLines, start } from "../runtime/runner/fake-host.js";
import { loadJob } from "../support/load-job.js";
import { Dice, play, randomCase, takeAll } from "../support/random-jobs/index.js";
import { csv, jsonLines } from "./files.js";
import { difference, forEachCase, timeout } from "./support.js";

const COLUMNS = Object.keys(randomCase(0).inputs.events[0]);

it("gives the same bytes however its input is cut, in either format", { timeout }, async () => {
  const path = folderWith();
  let [cases, withResults] = [0, 0];

  /** The first source is a pipe that gets `text` in pieces; any other is a file. */
  async function runCut(definition, format: string, text: string, nextSize: () => number) {
    const outputs = definition.outputs.map(({ name }) => name);
    const { host, done } = start(
      definition,
      ...["--format", format, "--input", "events=-"],
      ...(definition.sources.length > 1 ? ["--input", `others=${path(`others-${format}`)}`] : []),
      ...outputs.flatMap((name) => ["--output", `${name}=${path(name)}`]),
    );
    for (let rest = Buffer.from(text); rest.length > 0;) {
      const size = nextSize();
      await host.send(rest.subarray(0, size));
      rest = rest.subarray(size);
    }
    host.endInput();
    const status = await done;
    const written = outputs.map((name) => readFileSync(path(name), "utf8"));
    return { status, errors: host.errors, written };
  }

  await forEachCase(30, ({ seed, text, description }) => {
    const { definition } = loadJob(text, { optimize: seed % 4 !== 0 });
    cases++;
    return async (steps) => {
      const dice = new Dice(seed);
      const rowSteps = steps.filter((step) => "row" in step);
      const rowsOf = (source: string) =>
        rowSteps
          .filter((step) => step.source === source)
          .map(({ row }) => ({
            ...row,
            at: dice.chance(0.5) ? row.at : new Date(row.at).toISOString(),
          }));
      const [rows, others] = [rowsOf("events"), rowsOf("others")];
      const lineEnd = dice.pick(["\n", "\r\n"]);
      writeFileSync(path("others-jsonl"), jsonLines(others));
      writeFileSync(path("others-csv"), csv(COLUMNS, others));
      const texts = { jsonl: jsonLines(rows, lineEnd), csv: csv(COLUMNS, rows, lineEnd) };

      const whole = await runCut(definition, "jsonl", texts.jsonl, () => Infinity);
      if (whole.status !== 0) return whole.errors;
      if (whole.written[0] !== "") withResults++;
      for (const [format, text] of Object.entries(texts)) {
        const cut = await runCut(definition, format, text, () =>
          dice.int(1, dice.pick([3, 40, 400])),
        );
        const found = difference(cut, whole, format);
        if (found) return found;
      }
      if (description.dependsOnSourceOrder) return undefined;
      // Readers reuse rows and intern keys, which rows that are pushed by hand never show.
      const pushed = Object.values(takeAll(play(definition, rowSteps).end()));
      return difference(
        whole.written.map((lines) => parseLines(lines).map(withMillis)),
        JSON.parse(JSON.stringify(pushed)),
      );
    };
  });
  expect(withResults / cases).toBeGreaterThan(0.85);
});

function withMillis(row: unknown) {
  const isTime = (value) => typeof value === "string" && /^\d{4}-.*Z$/.test(value);
  return JSON.parse(JSON.stringify(row), (_, value) => (isTime(value) ? Date.parse(value) : value));
}
