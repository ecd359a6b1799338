import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:fs";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { bundle } from "../../compiler/bundle/index.js";
import { folderWith } from "../runtime/runner/fake-host.js";
import { generate } from "../support/load-job.js";
import { asJsonLines, JOBS, makeRows } from "./jobs.js";

const ROWS = makeRows(40_000, 3).filter(({ n }) => n !== "bad");
let code = "";

beforeAll(async () => {
  code = (await bundle(generate(JOBS.session), ".")).code;
});

function launch(path, ...argv) {
  const child = spawn(process.execPath, ["job.mjs", ...argv], { cwd: path(".") });
  onTestFinished(() => void child.kill("SIGKILL"));
  const text = async (stream) => Buffer.concat(await stream.toArray()).toString();
  const errors = text(child.stderr);
  const status = once(child, "exit").then(([status]) => status);
  return { child, errors, status, output: () => text(child.stdout) };
}

test("a signal gets through a blocked output, and no row is lost", async () => {
  const path = folderWith({ "job.mjs": code, "in.jsonl": asJsonLines(ROWS) });
  const expected = await launch(path, "in.jsonl").output();
  const first = launch(path, "in.jsonl", "--checkpoint=state");
  // Nothing takes the output, and there is more than a pipe holds, so the run cannot end.
  first.child.stdout.on("readable", () => {});
  await once(first.child.stdout, "readable");
  first.child.kill("SIGTERM");
  expect(await first.status).toBe(143);
  expect(await first.errors).toContain("note[interrupted]");
  const before = await first.output();
  const after = await launch(path, "in.jsonl", "--checkpoint=state").output();
  expect(after.length).toBeLessThan(expected.length);
  expect(before.slice(0, before.lastIndexOf("\n") + 1) + after === expected).toBe(true);
});

test("of runs that start at once one gets the folder, and its death frees it", async () => {
  const path = folderWith({ "job.mjs": code });
  const folder = `--checkpoint=${"a long name ".repeat(12)}`;
  const runs = [0, 1, 2].map(() => launch(path, folder));
  const ended = new Set();
  await new Promise((resolve) => {
    for (const run of runs) void run.status.then(() => ended.add(run).size === 2 && resolve(0));
  });
  const [holder] = runs.filter((run) => !ended.has(run));
  for (const run of runs.filter((one) => one !== holder)) {
    expect(await run.errors).toContain("error[checkpoint-in-use]");
  }
  holder.child.stdin.write(asJsonLines(ROWS.slice(0, 600)));
  await once(holder.child.stdout, "data");
  holder.child.kill("SIGKILL");
  await holder.status;
  const next = launch(path, folder);
  next.child.stdin.end();
  expect(await next.status).toBe(0);
});

test("Ctrl-C on a pipeline does not pass for the end of the input", async () => {
  const { child, status, errors } = launch(folderWith({ "job.mjs": code }));
  child.stdin.write(asJsonLines(ROWS.slice(0, 600)));
  await once(child.stdout, "data");
  child.kill("SIGINT");
  child.stdin.end();
  expect(await status).toBe(130);
  expect(await errors).toMatch(/warning\[interrupted\]: SIGINT .* with [1-9]\d* open windows/);
});

test("a second signal does not wait for a blocked output", async () => {
  const path = folderWith({ "job.mjs": code, "in.jsonl": asJsonLines(ROWS) });
  const { child, status } = launch(path, "in.jsonl");
  child.stdout.on("readable", () => {});
  await once(child.stdout, "readable");
  // Signals that come together count as one, so they go on until the end.
  const signals = setInterval(() => child.kill("SIGTERM"), 5);
  await status;
  clearInterval(signals);
  expect(child.signalCode).toBe("SIGTERM");
});

test.runIf(process.platform === "linux")("a killed run leaves the shell's pipe blocking", () => {
  const path = folderWith({ "job.mjs": code, "in.jsonl": asJsonLines(ROWS) });
  const script = `mkfifo seen
    { "$0" job.mjs --follow in.jsonl & read _ < seen; kill -9 $!; wait; grep flags /proc/self/fdinfo/3 3>&1 > flags; } |
    { head -c 10000; echo > seen; cat; } > /dev/null
    cat flags`;
  const flags = execFileSync("sh", ["-c", script, process.execPath], { cwd: path(".") });
  expect(parseInt(/\d+/.exec(`${flags}`)![0], 8) & constants.O_NONBLOCK).toBe(0);
});

const FLOOD = `source rows { key: string, at: timestamp(unit: milliseconds), n: int } eventTime(at)
output results = rows -> keyBy key -> window sliding(100ms, 1ms)
  -> aggregate { key, total: sum(n), padding: "${"x".repeat(300)}" }`;

/** Its last epoch gives far more results than a blocked pipe's buffer takes. */
async function flood(lastLine = "") {
  const lines = Array.from(
    { length: 67_000 },
    (_, n) => `k${n % 1000},${n < 66_000 ? 0 : 100 * n},1\n`,
  );
  const { code } = await bundle(generate(FLOOD), ".");
  return folderWith({ "job.mjs": code, "in.csv": `key,at,n\n${lines.join("")}${lastLine}` });
}

test("a signal stops key groups whose output is blocked, and no checkpoint is claimed", async () => {
  const run = launch(await flood(), "in.csv", "--key-groups=8", "--checkpoint=state");
  run.child.stdout.on("readable", () => {});
  await once(run.child.stdout, "readable");
  run.child.kill("SIGTERM");
  expect(await run.status).toBe(143);
  expect(await run.errors).toContain("No new checkpoint was taken");
});

test("key groups give a slow consumer all the results before a bad row", async () => {
  const path = await flood("k,1,bad\n");
  const [whole, split] = [1, 8].map((groups) => launch(path, "in.csv", `--key-groups=${groups}`));
  const expected = await whole.output();
  expect([(await split.output()) === expected, await split.errors]).toEqual([
    true,
    await whole.errors,
  ]);
  expect(expected.length).toBeGreaterThan(2 ** 25);
});
