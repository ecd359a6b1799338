import { appendFileSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { asCsv, asJsonLines, JOBS, makeRows } from "../../kills/jobs.js";
import { loadJob } from "../../support/load-job.js";
import { folderWith } from "../runner/fake-host.js";
import { runFor, runToEnd } from "./support.js";

const plans = (text) => [true, false].map((optimize) => loadJob(text, { optimize }).definition);
const [session, join] = [plans(JOBS.session), plans(JOBS.join)];
const guarded = plans(JOBS.session.replace("outOfOrder: 2s", "outOfOrder: 2s, maxAhead: 1s"));
const rows = makeRows(12_000, 1);
const [head, tail] = [rows.slice(0, 5000), rows.slice(5000)];
const pretty = rows.map((row) => JSON.stringify(row, null, 1)).join("\n");

const CASES = {
  "several files": { files: [asJsonLines(head), "", asCsv(tail, ";"), asCsv([])] },
  "a title, CRLF and a mark": { files: [`\ufeffReport\n${asCsv(rows)}`.replaceAll("\n", "\r\n")] },
  "no header": {
    files: [
      asCsv(rows)
        .replace(/.*\n/, "")
        .replace(/^(.*?),(.*)$/gm, "$2,$1"),
    ],
    flags: ["--no-header"],
  },
  "a JSON array": { files: [JSON.stringify(rows, null, 1)] },
  "objects over several lines": { files: [pretty] },
  gzip: { files: [gzipSync(asCsv(rows))] },
  "UTF-16": { files: [Buffer.from(`\ufeff${asCsv(rows)}`, "utf16le")] },
  "a guessed encoding": { files: [Buffer.from(asJsonLines(rows), "latin1")] },
  "carriage returns": { files: [asCsv(rows).replaceAll("\n", "\r")] },
  threads: { files: [asJsonLines(makeRows(50_000, 2))], readings: 40 },
  maxAhead: { files: [asCsv(rows)], jobs: guarded },
  "--sort": { files: [asCsv(tail), asJsonLines(head)], flags: ["--sort"], readings: 2 },
  "two sources": { files: [asJsonLines(rows)], others: gzipSync(asCsv(head)), jobs: join },
  "two sorted sources": {
    files: [asCsv(rows)],
    others: asCsv(tail),
    jobs: join,
    flags: ["--sort"],
    readings: 2,
  },
};

test.each(Object.entries<{ files; others?; flags?; jobs?; readings? }>(CASES))(
  "%s: stops change no byte",
  async (_, setting) => {
    const { files, others, flags = [], jobs = session, readings = 4 } = setting;
    const path = folderWith({ ...files, others: others ?? "" });
    const results = ["out.csv", "bad", "stats"];
    const argv = [
      ...files.map((_, at) => `--input=rows=${path(`${at}`)}`),
      ...(others ? [`--input=others=${path("others")}`] : []),
      ...["output", "bad-rows", "stats"].map((flag, at) => `--${flag}=${path(results[at])}`),
      ...flags,
    ];
    const read = () => results.map((name) => readFileSync(path(name), "utf8"));
    expect((await runToEnd(jobs[0], argv)).status).toBe(0);
    const expected = read();
    expect(expected.map((text) => text.length > 500)).toEqual([true, true, true]);

    const places = new Set();
    for (let life = 0; ; life++) {
      const call = [
        ...argv,
        `--checkpoint=${path("state")}`,
        `--threads=${life % 3 === 2 ? 1 : 2}`,
      ];
      // Lives grow longer, since an input that must be inflated again takes time to catch up.
      const { status, errors } = await runFor(readings + life, jobs[life % 2], call);
      if (status === 0) break;
      expect([status, errors]).toEqual([143, expect.stringContaining("note[interrupted]")]);
      places.add(/after ([\d,]+) row/.exec(errors.slice(errors.indexOf("SIGTERM")))?.[1]);
      for (const name of results) appendFileSync(path(name), "what a killed run leaves");
    }
    expect(places.size).toBeGreaterThan(1);
    expect(read().map((text, at) => text === expected[at])).toEqual([true, true, true]);
  },
);
