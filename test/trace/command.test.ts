import { existsSync, linkSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeEach, expect, test } from "vitest";
import { compile } from "../../compiler/compile.js";
import { eventsOf, traceCommand, tracedJob } from "./support.js";
import * as runtime from "../../runtime/index.js";
import { JobDriver } from "../support/job-driver.js";

const JOB = `source s { k: string, at: timestamp } eventTime(at)
output o = s -> keyBy k -> window session(1m) -> lateData late -> aggregate { k, n: count() }
output rest = late`;
const ROWS = "k,at\na,2024-03-01T10:05:00Z\nb,2024-03-01T10:06:00Z\na,2024-03-01T10:00:00Z\n";

const folder = mkdtempSync(join(tmpdir(), "wdsl-trace-"));
const [job, data, page] = ["job.wdsl", "data.txt", "page.html"].map((name) => join(folder, name));
const traceIn = () => JSON.parse(/id="trace">(.*?)<\/script>/.exec(readFileSync(page, "utf8"))[1]);
const rowsIn = () => eventsOf(traceIn().stages[0], "row").map(({ key, fate }) => `${key} ${fate}`);

beforeEach(() => {
  writeFileSync(job, JOB);
  writeFileSync(data, ROWS);
  rmSync(page, { force: true });
});
afterAll(() => rmSync(folder, { recursive: true }));

test("it takes the runner's input options, and a selection", async () => {
  expect(await traceCommand(job, data, "-o", page)).toEqual({ status: 0, said: `Wrote ${page}\n` });
  expect(rowsIn()).toEqual(["a used", "b used", "a late"]);
  await traceCommand(job, "--input", `s=${data}`, "--format", "csv", "--sort", "-o", page);
  expect(rowsIn()).toEqual(["a used", "a used", "b used"]);
  await traceCommand(job, data, "--key", "a", "--to", "2024-03-01T11:05+01:00", "-o", page);
  expect(rowsIn()).toEqual(["a late"]);
});

test("a bad row leaves a page of what came before it", async () => {
  writeFileSync(data, `${ROWS}a,soon\n`);
  expect((await traceCommand(job, data, "-o", page)).status).toBe(1);
  expect(traceIn().isComplete).toBe(false);
  expect(rowsIn()).toContain("b waiting");
});

test("it overwrites no input, under any name", async () => {
  linkSync(data, page);
  for (const argv of [
    [data, "-o", data],
    [data, "-o", job],
    [data, "-o", page],
    ["--input", `s=${data}`, "-o", page],
    [data, "--bad-rows", job, "-o", join(folder, "other.html")],
  ]) {
    const { status, said } = await traceCommand(job, ...argv);
    expect([status, said]).toEqual([2, expect.stringContaining("cannot go to")]);
  }
  expect([job, data].map((file) => readFileSync(file, "utf8"))).toEqual([JOB, ROWS]);
});

test.each([
  [["--from", "yesterday"], "--from cannot be yesterday"],
  [["--to", "2024-02-30"], "--to cannot be 2024-02-30"],
  [["--from", "2024-03-02", "--to", "2024-03-01"], "--from must be earlier than --to"],
  [["-o", join(folder, "rows.csv")], "ends in .html"],
])("%j is refused", async (argv, message) => {
  const { status, said } = await traceCommand(job, data, "-o", page, ...argv);
  expect([status, said, existsSync(page)]).toEqual([2, expect.stringContaining(message), false]);
});

test("an ordinary runner carries nothing of the tracer, which changes no class", async () => {
  const options = { optimize: false, verify: false, format: false };
  const { runner } = await compile({ name: job, text: JOB }, options);
  // Any file from outside the runtime would be listed here.
  expect(runner.importedFiles.filter((file) => !file.includes("node_modules"))).toEqual([]);
  expect(runner.code).not.toMatch(/rowsSelected|tracer/i);

  const classes = [runtime.GeneralWindows, runtime.SessionWindows, runtime.Tally];
  const methods = () => classes.map(({ prototype }) => Object.getOwnPropertyDescriptors(prototype));
  const before = methods();
  new JobDriver(tracedJob(JOB).definition).send({ k: "a", at: 0 }).end();
  expect(methods()).toEqual(before);
});
