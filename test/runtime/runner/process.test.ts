import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { folderWith, parseLines } from "./fake-host.js";

const folder = mkdtempSync(join(tmpdir(), "wdsl-runner-"));
const outfile = join(folder, "job.mjs");

beforeAll(() => {
  const entryPoints = [fileURLToPath(new URL("fake-program.ts", import.meta.url))];
  buildSync({ entryPoints, outfile, bundle: true, format: "esm", platform: "node" });
});
afterAll(() => rmSync(folder, { recursive: true }));

function launch(argv = [], env = {}) {
  const child = spawn(process.execPath, [outfile, ...argv], { env: { ...process.env, ...env } });
  onTestFinished(() => void child.kill());
  const ending = Promise.all([once(child, "exit").then(([status]) => status), text(child.stderr)]);
  return { stdin: child.stdin, stdout: child.stdout, ending };
}

test("results arrive while the input is open, and stop when nobody reads them", async () => {
  const { stdin, stdout, ending } = launch();
  for (const at of [1, 2]) {
    stdin.write(`${at}\n`);
    expect(String(await once(stdout, "data"))).toBe(`"a${at}"\n`);
  }
  await once(stdout.destroy(), "close");
  stdin.write("3\n");
  expect(await ending).toEqual([0, ""]);
});

test("a bad row ends the process though its input is open", async () => {
  const { stdin, stdout, ending } = launch();
  stdin.write("1\nabc\n");
  expect(await text(stdout)).toBe('"a1"\n');
  expect(await ending).toEqual([1, expect.stringContaining("<stdin>:2: error[bad-row]")]);
});

test("results and messages can share standard error", async () => {
  const { stdin, ending } = launch(["--output", "/dev/stderr"]);
  stdin.end("1\nabc\n");
  expect(await ending).toEqual([1, expect.stringContaining('"a1"\n<stdin>:2: error')]);
});

test.each(["", "yes"])("a slow consumer gets every row (non-blocking: %j)", async (mode) => {
  const numbers = Array.from({ length: 100_000 }, (_, index) => 1e9 + index);
  const { stdin, stdout, ending } = launch([], { NON_BLOCKING: mode });
  stdin.end(numbers.join("\n"));
  // Other work between the first chunks lets the pipe fill up.
  let output = "";
  for await (const chunk of stdout) {
    if (output.length < 200_000) execFileSync(process.execPath, ["-e", "0"]);
    output += chunk;
  }
  expect(output === numbers.map((at) => `"a${at}"\n`).join("")).toBe(true);
  expect(await ending).toEqual([0, ""]);
});

test.runIf(process.platform === "linux")("FIFOs may be opened in any order", async () => {
  const path = folderWith();
  execFileSync("mkfifo", [path("a"), path("b")]);
  const argv = [`--input=a=${path("a")}`, `--input=b=${path("b")}`];
  const { stdout, ending } = launch(argv, { SOURCES: "a,b" });
  await writeFile(path("b"), "2\n");
  await writeFile(path("a"), "1\n3\n");
  expect(parseLines(await text(stdout)).sort()).toEqual(["a1", "a3", "b2"]);
  expect(await ending).toEqual([0, ""]);
});
