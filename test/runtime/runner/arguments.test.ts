import { existsSync, linkSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { finish, folderWith, readRows } from "./fake-host.js";
import { fakeJob } from "./fake-job.js";

const twoOutputs = { outputs: ["main", "late"] };
const twoSources = { sources: ["left", "right"] };

test.each([
  [{}, "--ouptut x", "Did you mean --output?"],
  [{}, "--constructor", "unknown option --constructor"],
  [{}, "-format csv", "Did you mean --format?"],
  [{}, "--format cvs", "Did you mean csv?"],
  [{}, "--format", "--format needs a value"],
  [{}, "--output --no-header", "--output needs a value"],
  [{}, "--no-header=yes", "takes no value"],
  [{}, "--output-format xml", "Choose from: jsonl, csv"],
  [{}, "--delimiter ab", "one ASCII character"],
  [{ time: "none" }, "--sort", "no time to sort by"],
  [{}, "--output main=", "a file name is empty"],
  [{}, "--output x --output main=y", "output main is given two places"],
  [{}, "- -", "only once"],
  [{}, ".", "it is a folder"],
  [{}, "other://place", "not other:// addresses"],
  [twoOutputs, "-", "output late has nowhere to go"],
  [twoOutputs, "--output lat=x", "Did you mean late?"],
  [twoOutputs, "--output late=-", "both go to standard output"],
  [twoSources, "x", "x names no source"],
  [twoSources, "--input left=-", "source right has no input"],
  [twoSources, "--input rigth=-", "Did you mean right?"],
])("refuses %j with %s", async (shape, line, message) => {
  const { status, errors, output } = await finish(fakeJob(shape), ...line.split(" "));
  expect(errors).toContain(message);
  expect([status, output]).toEqual([2, ""]);
});

test("help shows the job, and needs no other argument", async () => {
  const { status, output } = await finish(fakeJob({ ...twoOutputs, ...twoSources }), "-h");
  expect(status).toBe(0);
  expect(output).toContain("--input left=FILE --input right=FILE --output late=FILE");
  expect(output).toContain("Source right (event time):\n  at  timestamp");
});

test("an output replaces a longer file, and its path may hold an equals sign", async () => {
  const path = folderWith({ in: "1\n", "day=1": "old ".repeat(9) });
  expect((await finish(fakeJob(), path("in"), "--output", path("day=1"))).status).toBe(0);
  expect(readRows(path("day=1"))).toEqual(["a1"]);
});

test("a refused call leaves every file as it was", async () => {
  const path = folderWith({ in: "1\n", out: "old" });
  linkSync(path("in"), path("link"));
  for (const [input, first, second, message] of [
    ["missing", "out", "new", "no such file"],
    ["in", "out", "link", "it is also the input"],
    ["in", "out", "out", "it is also the output"],
    ["in", "new", "new", "it is also the output"],
    ["in", "out", "missing/new", "no such file"],
  ]) {
    const outputs = ["--output", path(first), "--output", `late=${path(second)}`];
    const { status, errors } = await finish(fakeJob(twoOutputs), path(input), ...outputs);
    expect(errors).toContain(message);
    expect(status).toBe(2);
    expect(["in", "out"].map((name) => readFileSync(path(name), "utf8"))).toEqual(["1\n", "old"]);
    expect(existsSync(path("new"))).toBe(false);
  }
});
