import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { nodeCommand, type Command } from "./measure.js";
import type { Workload } from "./workload.js";

export interface Contender {
  readonly name: string;
  /** Does the untimed work in `scratch`. Undefined if it cannot run this workload. */
  prepare(workload: Workload, input: string, scratch: string): Command | undefined;
}

const CLI = fileURLToPath(new URL("../../compiler/cli/main.ts", import.meta.url));

const wdsl: Contender = {
  name: "wdsl",
  prepare(workload, input, scratch) {
    const [job, runner] = [join(scratch, "job.wdsl"), join(scratch, "job.mjs")];
    copyFileSync(join(workload.folder, "job.wdsl"), job);
    execFileSync(process.execPath, ["--import", "tsx", CLI, "build", job, "-o", runner], {
      stdio: "pipe",
    });
    return nodeCommand(runner, input);
  },
};

const plainNode: Contender = {
  name: "plain-node",
  prepare(workload, input) {
    const script = join(workload.folder, "plain-node.mjs");
    return existsSync(script) ? nodeCommand(script, input) : undefined;
  },
};

/** The others' outputs and times are compared with those of the first. */
export const contenders: readonly Contender[] = [wdsl, plainNode];
