import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Case } from "../cases.js";
import { inProject } from "../folders.js";
import { perSensor } from "../jobs.js";
import { median } from "../measure.js";
import { type Entrant, outputIn } from "../race.js";
import { buildRunner } from "../runner.js";

const KEYS = 100_000;
/** Times the usual rows, so that a run holds several checkpoints. */
const LENGTH = 15;
const FEED = inProject("test/bench/service/feed.mjs");
const PIPELINE = `rm -rf "$1"; node=$2 feed=$3 rows=$4; shift 4; "$node" "$feed" "$rows" ${KEYS} | "$node" "$@"`;

export const checkpoints: Case = {
  name: "checkpoints",
  traits: { workload: "checkpoints" },
  peers: [],
  rules: { limit: 600, patience: Infinity },

  async prepare(scratch, rows) {
    const job = { name: join(scratch, "job.wdsl"), text: perSensor("tumbling(10m)") };
    const runner = await buildRunner(job, join(scratch, "job.mjs"));
    const folder = join(scratch, "checkpoints");
    const feeding = [folder, process.execPath, FEED, String(rows * LENGTH)];
    const running = [runner, "--output", outputIn(scratch)];
    const entrant = (name: string, ...options: string[]): Entrant => ({
      name,
      variants: { only: ["sh", "-c", PIPELINE, "sh", ...feeding, ...running, ...options] },
    });
    return [entrant("none"), entrant("wdsl", "--checkpoint", folder, "--checkpoint-every", "10s")];
  },

  async figures(scratch) {
    const rows = execFileSync(process.execPath, [FEED, "1", `${KEYS}`], { maxBuffer: Infinity });
    const stops = [];
    for (let run = 0; run < 3; run++) stops.push(await stopAfter(rows, scratch));
    return {
      seconds: median(stops.map(({ seconds }) => seconds)),
      megabytes: median(stops.map(({ megabytes }) => megabytes)),
    };
  },
};

/** Times the checkpoint that a signal causes. It is the job's first, and its exit counts too. */
async function stopAfter(rows: Buffer, scratch: string) {
  const folder = join(scratch, "one-checkpoint");
  rmSync(folder, { recursive: true, force: true });
  const options = ["--checkpoint", folder, "--checkpoint-every", "1h"];
  const child = spawn(process.execPath, [join(scratch, "job.mjs"), ...options], {
    stdio: ["pipe", "ignore", "ignore"],
  });
  const exit = once(child, "exit");
  await new Promise((resolve) => child.stdin.write(rows, resolve));
  await sleep(1000);
  const signalled = performance.now();
  child.kill("SIGTERM");
  await exit;
  const seconds = (performance.now() - signalled) / 1000;
  const sizes = readdirSync(folder).map((name) => statSync(join(folder, name)).size);
  return { seconds, megabytes: Math.max(...sizes) / 1e6 };
}
