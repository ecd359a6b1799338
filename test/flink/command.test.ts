import { execFileSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { expect, test } from "vitest";
import { findExamples, runnerArguments } from "../support/examples.js";
import { eventually } from "./support/cluster.js";
import { sortedLines, workspace } from "./support/command.js";

const RUN = ["run", "--target", "flink"];

const SUMS = `source rows { id: string, at: timestamp(unit: seconds), n: int } eventTime(at)
output sums = rows -> keyBy id -> window tumbling(10s) -> aggregate { id, total: sum(n) }`;

const COPY = `source rows { text: string?, n: float?, at: timestamp?, inner: { ok: bool }?, tags: [string]? }
output copy = rows`;

test.each([
  ["sliding", []],
  ["session", []],
  ["tumbling", ["--parallelism", "3"]],
])("the example %s gives Node's rows %j", async (name, options) => {
  const example = findExamples().find((example) => example.name === name);
  const { path, read, wdsl } = workspace();
  const result = await wdsl([
    ...RUN,
    example.job,
    ...runnerArguments(example, path("")),
    ...options,
  ]);
  expect(result).toMatchObject({ status: 0, stdout: "", stderr: "" });
  for (const [output, expected] of Object.entries(example.expected)) {
    expect(sortedLines(read(`${output}.jsonl`))).toEqual(
      sortedLines(fs.readFileSync(expected, "utf8")),
    );
  }
});

test("files and standard input are read in order, and late rows get a warning", async () => {
  const { wdsl } = workspace({ "job.wdsl": SUMS, "a.csv": "\ufeffn,at,id\r\n1,1,a\r\n2,12,a\r\n" });
  const input = '{"id":"a","at":3,"n":4}\n{"id":"a","at":13,"n":8}';
  const { status, stdout, stderr } = await wdsl([...RUN, "job.wdsl", "a.csv", "-"], { input });
  expect([status, stdout]).toEqual([0, '{"id":"a","total":1}\n{"id":"a","total":10}\n']);
  expect(stderr).toMatch(/^.*warning\[late-rows\]: sums.* dropped 1 row that came too late\n.*\n$/);
});

test("a bad row keeps the results that had fired, and fires no open window", async () => {
  const { wdsl } = workspace({
    "job.wdsl": SUMS,
    "a.csv": 'id,at,n\n"a\nb",1,1\na,12,2\na,13,x\n',
  });
  const onFlink = await wdsl([...RUN, "job.wdsl", "a.csv"]);
  const onNode = await wdsl(["run", "job.wdsl", "a.csv"]);
  expect(onFlink).toEqual({ ...onNode, stderr: onNode.stderr.replace(/^ *--bad-rows.*\n/m, "") });
  expect(onFlink).toMatchObject({ status: 1, stdout: '{"id":"a\\nb","total":1}\n' });
});

test("a fault in the job names its place, with no stack trace", async () => {
  const { wdsl } = workspace({ "job.wdsl": SUMS });
  const input = `id,at,n\na,1,${Number.MAX_SAFE_INTEGER}\na,2,5\n`;
  const onNode = await wdsl(["run", "job.wdsl"], { input });
  const onFlink = await wdsl([...RUN, "job.wdsl"], { input });
  expect(onFlink).toEqual({ status: 1, stdout: "", stderr: `${onNode.stderr.split("\n")[0]}\n` });
});

test("a gap of zero is refused in the runner's words", async () => {
  const { wdsl } = workspace({
    "job.wdsl": `source rows { id: string, at: timestamp, gap: duration } eventTime(at)
      output visits = rows -> keyBy id -> window session(gap) -> aggregate { id, n: count() }`,
  });
  const input = "id,at,gap\na,1,5\na,2,0\n";
  const onNode = await wdsl(["run", "job.wdsl"], { input });
  const onFlink = await wdsl([...RUN, "job.wdsl"], { input });
  expect(onFlink).toEqual({ status: 1, stdout: "", stderr: `${onNode.stderr.split("\n")[0]}\n` });
  expect(onFlink.stderr).toContain("session-gap-not-positive");
});

test.each(["--sort", "--follow", "--metrics"])("%s is refused as the runner's", async (flag) => {
  const { status, stderr } = await workspace({ "job.wdsl": SUMS }).wdsl([...RUN, "job.wdsl", flag]);
  expect(status).toBe(2);
  expect(stderr).toContain(`${flag} is an option of the Node runner, not of Flink`);
});

test("a wrong call leaves every file as it was", async () => {
  const { read, wdsl } = workspace({ "job.wdsl": SUMS, "a.csv": "id,at,n\n" });
  const { status, stderr } = await wdsl([...RUN, "job.wdsl", "a.csv", "--output", "./a.csv"]);
  expect([status, read("a.csv")]).toEqual([2, "id,at,n\n"]);
  expect(stderr).toContain(
    "error[wrong-call]: cannot write to ./a.csv: it is also the input a.csv",
  );
});

test("CSV output is quoted, flat and safe in a spreadsheet", async () => {
  const { read, wdsl } = workspace({
    "job.wdsl": COPY,
    "a.json":
      '[{"text":"=1+1","n":-1e21,"at":0,"inner":{"ok":true},"tags":["a","b"]},{"text":12345678901234567890}]',
    "b.csv": 'n,text,at,inner.ok\nNA,NA,\\N,NULL\nN/A,"",,false\n',
  });
  const result = await wdsl([...RUN, "job.wdsl", "a.json", "b.csv", "--output", "out.csv"]);
  expect(result).toMatchObject({ status: 0, stderr: "" });
  expect(read("out.csv").split("\n")).toEqual([
    "text,n,at,inner.ok,tags",
    `'=1+1,-1e+21,1970-01-01T00:00:00.000Z,true,"[""a"",""b""]"`,
    "12345678901234567890,,,,",
    "NA,,,,",
    '"",,,false,',
    "",
  ]);
});

test("a stopped run resumes from its checkpoint, and writes each row once", async () => {
  const { path, read, write, start, wdsl } = workspace({
    "job.wdsl": SUMS,
    "a.csv": "id,at,n\na,1,1\n",
    "b.csv": "id,at,n\na,12,2\n",
  });
  const call = [...RUN, "job.wdsl", "a.csv", "b.csv", "c.csv", "--output", "out.csv"];
  call.push("--checkpoint", "saved", "--checkpoint-every", "100ms");
  const latestCheckpoint = () =>
    Math.max(
      0,
      ...fs
        .readdirSync(path("saved"), { recursive: true, encoding: "utf8" })
        .map((name) => Number(/chk-(\d+)\/_metadata$/.exec(name)?.[1] ?? 0)),
    );
  execFileSync("mkfifo", [path("c.csv")]);
  const first = start(call);
  await eventually(() => expect(read("out.csv")).toBe("id,total\na,1\n"));
  const seen = await eventually(latestCheckpoint);
  await eventually(() => expect(latestCheckpoint()).toBeGreaterThan(seen + 1));
  first.kill();
  await once(first, "exit");

  write("a.csv", "this is not read again");
  fs.appendFileSync(path("out.csv"), "written after the checkpoint\n");
  fs.rmSync(path("c.csv"));
  write("c.csv", "id,at,n\na,13,4\n");
  expect(await wdsl(call)).toMatchObject({ status: 0, stderr: "" });
  expect(read("out.csv")).toBe("id,total\na,1\na,6\n");
  expect(latestCheckpoint()).toBe(0);
});
