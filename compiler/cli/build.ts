import { chmodSync, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { decodeSource } from "../../language/syntax/decode.js";
import { BuildFailure } from "../build-failure.js";
import { compile } from "../compile.js";
import { readJob } from "./job-file.js";
import { EXIT, reasonOf, tell, WrongCall } from "./outcome.js";
import { report } from "./report.js";

export interface BuildOptions {
  readonly output?: string;
  readonly check?: boolean;
  readonly optimize: boolean;
}

export async function build(
  path: string,
  { output, check, optimize }: BuildOptions,
): Promise<number> {
  const source = readJob(path);
  const stem = basename(path).replace(/\.wdsl$/i, "");
  const modulePath = join(dirname(path), `${stem}.gen.ts`);
  const runnerPath = output ?? join("dist", `${stem}.mjs`);

  const { diagnostics, module, runner } = await compile(source, { optimize, bundle: !check });
  report(source, diagnostics);
  if (module === undefined) return EXIT.fault;
  if (!runner) return compareModule(modulePath, module, path);

  refuseClash(runnerPath, [path, modulePath, ...runner.importedFiles]);
  // An untouched file wakes no watcher.
  if (readModule(modulePath) !== module) write(modulePath, module);
  write(runnerPath, runner.code, { executable: true });
  tell(
    `Wrote ${modulePath} and ${runnerPath} (${Math.ceil(Buffer.byteLength(runner.code) / 1000)} KB)`,
  );
  return EXIT.done;
}

async function compareModule(modulePath: string, fresh: string, jobPath: string): Promise<number> {
  const existing = readModule(modulePath);
  if (existing === fresh) return EXIT.done;
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import("diff");
  const options = { headerOptions: FILE_HEADERS_ONLY };
  tell(
    createTwoFilesPatch(
      modulePath,
      modulePath,
      existing ?? "",
      fresh,
      "on disk",
      "from the job",
      options,
    ),
  );
  const state = existing === undefined ? "missing" : "stale";
  tell(`wdsl: error: ${modulePath} is ${state}; build ${jobPath} to write it afresh`);
  return EXIT.fault;
}

/** A checkout may have changed the line ends, which does not make the file stale. */
function readModule(path: string): string | undefined {
  try {
    return existsSync(path) ? decodeSource(readFileSync(path)) : undefined;
  } catch (error) {
    throw new BuildFailure(`cannot read ${path}: ${reasonOf(error)}`);
  }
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

function write(path: string, text: string, { executable = false } = {}): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    const status = statSync(path);
    // Whoever may read it may run it.
    if (executable && status.isFile()) chmodSync(path, status.mode | ((status.mode & 0o444) >> 2));
  } catch (error) {
    throw new BuildFailure(`cannot write ${path}: ${reasonOf(error)}`);
  }
}
