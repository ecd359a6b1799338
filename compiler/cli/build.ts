import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { compile } from "../compile.js";
import { compareGenerated, readGenerated, write } from "./generated-file.js";
import { readJob } from "./job-file.js";
import { EXIT, tell, WrongCall } from "./outcome.js";
import { report } from "./report.js";

export interface BuildOptions {
  readonly output?: string;
  readonly kafka?: boolean;
  readonly check?: boolean;
  readonly optimize: boolean;
}

export async function build(
  path: string,
  { output, check, optimize, kafka }: BuildOptions,
): Promise<number> {
  const source = readJob(path);
  const stem = basename(path).replace(/\.wdsl$/i, "");
  const modulePath = join(dirname(path), `${stem}.gen.ts`);
  const runnerPath = output ?? join("dist", `${stem}.mjs`);

  const { diagnostics, module, runner } = await compile(source, {
    optimize,
    kafka,
    bundle: !check,
  });
  report(source, diagnostics);
  if (module === undefined) return EXIT.fault;
  if (!runner) return compareGenerated(modulePath, module, path);

  refuseClash(runnerPath, [path, modulePath, ...runner.importedFiles]);
  // An untouched file wakes no watcher.
  if (readGenerated(modulePath) !== module) write(modulePath, module);
  write(runnerPath, runner.code, { executable: true });
  tell(
    `Wrote ${modulePath} and ${runnerPath} (${Math.ceil(Buffer.byteLength(runner.code) / 1000)} KB)`,
  );
  return EXIT.done;
}

function refuseClash(runnerPath: string, ownFiles: readonly string[]): void {
  const existing = existsSync(runnerPath) ? statSync(runnerPath) : undefined;
  if (existing?.isDirectory() || /(^|[\\/])$/.test(runnerPath)) {
    throw new WrongCall(`the runner needs a file's name, such as ${join(runnerPath, "job.mjs")}`);
  }
  const isOwn = ownFiles.some((file) => identityOf(file) === identityOf(runnerPath));
  if (isOwn || /\.wdsl$/i.test(runnerPath)) {
    throw new WrongCall(
      `the runner cannot go to ${runnerPath}, where it would replace a job's own file`,
    );
  }
}

/** The same for two names of one file. */
function identityOf(path: string): string {
  if (!existsSync(path)) return resolve(path);
  const { dev, ino } = statSync(path, { bigint: true });
  return `${dev}:${ino}`;
}
