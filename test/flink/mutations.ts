// Shows that the suites can fail: moves one boundary at a time in a copy of the project.
// Usage: npx tsx test/flink/mutations.ts [PART OF A NAME]
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const OPERATOR = "runtime/windows/window-operator.ts";
const GENERAL = "runtime/windows/general-windows.ts";
const GRID = "runtime/windows/grid-windows.ts";
const ASSIGNER = "compiler/targets/typescript/windows/assigner.ts";
const PRELUDE = "language/prelude.wdsl";

type Mutation = [name: string, file: string, before: string, after: string];

// prettier-ignore
const EVENT_TIME: Mutation[] = [
  ["window start", ASSIGNER, "gridStart(time, assigner.size, assigner.offset)", "gridStart(time, assigner.size, assigner.offset + 1)"],
  ["oldest sliding window", ASSIGNER, "start > ${plus(time, -size)}", "start >= ${plus(time, -size)}"],
  ["watermark's -1", "compiler/targets/typescript/wiring.ts", "eventTime.outOfOrder + 1", "eventTime.outOfOrder"],
  ["timers due at the watermark", OPERATOR, "watermark >= this.nextEventTimer", "watermark > this.nextEventTimer"],
  ["late window", OPERATOR, "end - 1 + this.allowedLateness <=", "end - 1 + this.allowedLateness <"],
  ["late row", OPERATOR, "time + this.allowedLateness <=", "time + this.allowedLateness <"],
  ["grid firing time", GRID, "window.end - 1 + (hasFired ? this.allowedLateness : 0)", "window.end - 1 + (hasFired ? this.allowedLateness : 1)"],
  ["grid late firing", GRID, "if (end - 1 > this.watermark)", "if (end - 1 >= this.watermark)"],
  ["grid cleanup", GRID, "hasFired ? this.allowedLateness : 0", "hasFired ? this.allowedLateness - 1 : 0"],
  ["general cleanup", GENERAL, "pane.end - 1 + this.allowedLateness, CLEANUP", "pane.end - 1 + Math.max(0, this.allowedLateness - 1), CLEANUP"],
  ["general late cleanup", GENERAL, "pane.end - 1 + this.allowedLateness, CLEANUP", "pane.end + this.allowedLateness, CLEANUP"],
  ["session touching the next", "runtime/windows/pane-index.ts", "panes[to].start <= end", "panes[to].start < end"],
  ["session touching the last", "runtime/windows/pane-index.ts", "firstFrom(panes, -Infinity, start)", "firstFrom(panes, -Infinity, start + 1)"],
  ["prelude late firing", PRELUDE, "if window.end - 1ms <= watermark", "if window.end - 1ms < watermark"],
  ["prelude continuous tick", PRELUDE, "% millis(interval)) + interval, last)", "% millis(interval)) + interval - 1ms, last)"],
  ["prelude time evictor", PRELUDE, "rowTimes[i] > cutoff", "rowTimes[i] >= cutoff"],
  ["prelude count trigger", PRELUDE, "if seen >= n {", "if seen > n {"],
];

// prettier-ignore
const PROCESSING_TIME: Mutation[] = [
  ["general processing timers", GENERAL, "this.clock.now - 1)", "this.clock.now)"],
  ["grid processing timers", GRID, "> this.nextProcessingTimer) this.runTimers(this.clock.now - 1)", ">= this.nextProcessingTimer) this.runTimers(this.clock.now)"],
  ["prelude processing timer", PRELUDE, "onElement(e) { setProcessingTimer(window.end - 1ms) }", "onElement(e) { setProcessingTimer(window.end - 2ms) }"],
];

const copy = fs.mkdtempSync(join(tmpdir(), "wdsl-mutations-"));
const cache = process.env.WDSL_FLINK_CACHE ?? join(copy, "answers");

/** The suite's verdict, with the plans that disagreed and how many answers Flink did not redo. */
function runSuite(suite: string) {
  const { status, stdout } = spawnSync("npm", ["run", "test:flink", "--", suite], {
    cwd: copy,
    env: { ...process.env, WDSL_FLINK_CACHE: cache },
    encoding: "utf8",
  });
  const facts = stdout.match(/(disagreeing|answers from).*/g) ?? [];
  return { passed: status === 0, disagreed: /disagreeing/.test(stdout), facts: facts.join("; ") };
}

function tryAll(suite: string, mutations: Mutation[]) {
  const chosen = mutations.filter(([name]) => new RegExp(process.argv[2] ?? "").test(name));
  if (chosen.length === 0) return;
  if (!runSuite(suite).passed) throw new Error(`${suite} fails with nothing changed`);
  for (const [name, file, before, after] of chosen) {
    const text = fs.readFileSync(join(copy, file), "utf8");
    if (!text.includes(before)) throw new Error(`${file} no longer holds ${before}`);
    fs.writeFileSync(join(copy, file), text.replace(before, after));
    const { disagreed, facts } = runSuite(suite);
    fs.writeFileSync(join(copy, file), text);
    console.log(`${disagreed ? "caught" : "MISSED"}  ${name}  (${facts})`);
    if (!disagreed) process.exitCode = 1;
  }
}

try {
  for (const part of "language compiler runtime test package.json vitest.config.ts".split(" ")) {
    fs.cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  }
  fs.symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  tryAll("event-time", EVENT_TIME);
  tryAll("processing-time", PROCESSING_TIME);
} finally {
  fs.rmSync(copy, { recursive: true });
}
