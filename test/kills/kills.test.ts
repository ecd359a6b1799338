// Real runners, killed again and again. WDSL_KILLS=200 asks for the long version.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, rmSync, watch, writeFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { bundle } from "../../compiler/bundle/index.js";
import { folderWith } from "../runtime/runner/fake-host.js";
import { generate } from "../support/load-job.js";
import { asCsv, asJsonLines, JOBS, makeRows, seeded } from "./jobs.js";

const KILLS = Number(process.env.WDSL_KILLS ?? 16);
const SEED = Number(process.env.WDSL_SEED ?? 1);
const KILLS_EACH = Math.ceil(KILLS / 8);
const FILES = {
  "rows.jsonl": asJsonLines(makeRows(80_000, SEED)),
  "others.csv": asCsv(makeRows(70_000, SEED + 1)),
};
const tally = { kills: 0, midRun: 0, midCheckpoint: 0, resumed: 0, comparisons: 0 };

async function life(folder, argv, moment?) {
  const child = spawn(process.execPath, argv, { cwd: folder, stdio: ["ignore", "ignore", "pipe"] });
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  const kill = () => child.kill("SIGKILL");
  // Moments count from what the runner does, so they land mid-run on a machine of any speed.
  const seen = new Set();
  const watcher = watch(`${folder}/state`, (_, name) => {
    if (name?.endsWith(".jsonl")) seen.add(name);
    if (!moment || seen.size < moment.checkpoints) return;
    if (moment.delay !== undefined) setTimeout(kill, moment.delay);
    else if (name === "checkpoint-draft" && existsSync(`${folder}/state/${name}`)) kill();
  });
  const [status, signal] = await once(child, "close");
  watcher.close();
  return { status, errors, wasKilled: signal === "SIGKILL" };
}

test.each(Object.keys(JOBS))(
  "a %s job ends in the same files",
  { timeout: 1_800_000 },
  async (kind) => {
    const path = folderWith(FILES);
    writeFileSync(path("job.mjs"), (await bundle(generate(JOBS[kind]), path("."))).code);
    const output = kind === "session" || kind === "join" ? "out.csv" : "out.jsonl";
    const results = [output, "bad.jsonl", "stats.json"];
    const read = () => results.map((name) => readFileSync(path(name), "latin1"));
    const argv = [
      ...["job.mjs", "--input", `rows=${kind === "count" ? "others.csv" : "rows.jsonl"}`],
      ...(kind === "join" ? ["--input", "others=others.csv"] : []),
      ...["--output", output, "--bad-rows", "bad.jsonl", "--stats", "stats.json"],
    ];
    mkdirSync(path("state"));
    expect((await life(path("."), argv)).status).toBe(0);
    const expected = read();
    expect(expected[0].length).toBeGreaterThan(100_000);

    const random = seeded(SEED + kind.length * kind.charCodeAt(1));
    const pick = (choices) => choices[Math.floor(random() * choices.length)];
    for (const isSplit of [false, true]) {
      const call = [...argv, "--checkpoint=state", "--checkpoint-every=2ms"];
      // Each life has its own number of threads and groups, so each resumes from another's state.
      const sharing = () => {
        if (!isSplit) return [`--threads=${pick([1, 2])}`];
        return [`--threads=${pick([1, 2, 3, 4, 5])}`, `--key-groups=${pick([1, 2, 7, 7, 64])}`];
      };
      for (let kills = 0; kills < KILLS_EACH;) {
        for (const name of [...results, "state"]) rmSync(path(name), { recursive: true });
        mkdirSync(path("state"));
        for (;;) {
          const checkpoints = Math.floor(random() * 12);
          const moment = { checkpoints, delay: random() < 0.4 ? undefined : random() * 10 };
          const end = await life(
            path("."),
            [...call, ...sharing()],
            kills < KILLS_EACH ? moment : undefined,
          );
          if (/goes on after [1-9]/.test(end.errors)) tally.resumed++;
          expect(end.errors).not.toMatch(/error\[|damaged/);
          if (!end.wasKilled) {
            expect(end.status).toBe(0);
            break;
          }
          kills++;
          tally.kills++;
          const written = existsSync(path(output)) ? readFileSync(path(output)).length : 0;
          if (written > 0 && written < expected[0].length) tally.midRun++;
          if (existsSync(path("state/checkpoint-draft"))) tally.midCheckpoint++;
        }
        const [rows, bad, stats] = read();
        expect([rows === expected[0], bad === expected[1]]).toEqual([true, true]);
        expect(stats).toBe(expected[2]);
        tally.comparisons++;
      }
    }
  },
);

afterAll(() => {
  if (process.env.WDSL_KILLS) process.stderr.write(`${JSON.stringify(tally)}\n`);
  expect(tally.midRun).toBeGreaterThan(tally.kills / 2);
  expect(tally.resumed).toBeGreaterThan(tally.kills / 2);
  if (KILLS >= 100) expect(tally.midCheckpoint).toBeGreaterThan(0);
});
