// Times this checkout against an earlier commit, each installed from its tarball as a user would.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command, Option } from "commander";
import { cacheFolder, inProject } from "./folders.js";
import { inputsOf } from "./inputs/index.js";
import { jobOf } from "./jobs.js";
import { median, type Command as CommandLine } from "./measure.js";
import { race } from "./race.js";
import { newResults, readResults, RESULTS_FILE, USUAL_ROWS, writeResults } from "./results.js";
import {
  MILLION,
  settingOf,
  UNRIVALLED,
  WORKLOADS,
  type Setting,
  type WorkloadName,
} from "./setting.js";

/** Gives the command to time. `wdsl` is an installed command, and `folder` is for its files. */
type Prepare = (wdsl: string, folder: string) => CommandLine;

const FLIGHTS = inProject("examples/flights/flights.wdsl");
const FLIGHTS_DATA = inProject("node_modules/vega-datasets/data/flights-20k.json");

function runner(setting: Setting): Prepare {
  return (wdsl, folder) => {
    writeFileSync(join(folder, "job.wdsl"), jobOf(setting));
    run(folder, wdsl, "build", "job.wdsl", "-o", "job.mjs");
    const inputs = Object.entries(inputsOf(setting)).map((pair) => `--input=${pair.join("=")}`);
    return [process.execPath, join(folder, "job.mjs"), ...inputs, `--threads=${setting.threads}`];
  };
}

const COMMANDS: Record<string, Prepare> = {
  readme(wdsl, folder) {
    const withEmptyCache = [
      "sh",
      "-c",
      'XDG_CACHE_HOME=$(mktemp -d "$0/XXXXXX") exec "$@"',
    ] as const;
    return [...withEmptyCache, folder, wdsl, "run", FLIGHTS, FLIGHTS_DATA];
  },
  build(wdsl, folder) {
    writeFileSync(join(folder, "job.wdsl"), jobOf(settingOf("tumbling", 0)));
    return [wdsl, "build", join(folder, "job.wdsl"), "-o", join(folder, "job.mjs")];
  },
};

/** Each workload as it usually is, and as `NAME-million` with a million keys. */
function casesOf(rows: number, threads: number): Record<string, Prepare> {
  const on = (workload: WorkloadName, changes?: Partial<Setting>): Prepare =>
    runner(settingOf(workload, rows, { threads, ...changes }));
  return {
    ...COMMANDS,
    csv: on("tumbling", { format: "csv" }),
    ...Object.fromEntries([...WORKLOADS, ...UNRIVALLED].map((name) => [name, on(name)])),
    ...Object.fromEntries(
      WORKLOADS.map((name) => [`${name}-million`, on(name, { keys: MILLION })]),
    ),
  };
}

function run(cwd: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" }).trim();
}

function emptyFolder(path: string): string {
  rmSync(path, { recursive: true, force: true });
  mkdirSync(path, { recursive: true });
  return path;
}

/** Packs a checkout, installs the tarball in `folder`, and returns the command. */
function install(checkout: string, folder: string): string {
  run(checkout, "npm", "pack", "--pack-destination", emptyFolder(folder));
  run(folder, "npm", "install", "--prefix", ".", `./${readdirSync(folder)[0]}`);
  return commandIn(folder);
}

const commandIn = (folder: string): string => join(folder, "node_modules", ".bin", "wdsl");

function installCommit(revision: string): string {
  const commit = run(inProject("."), "git", "rev-parse", "--verify", `${revision}^{commit}`);
  const folder = join(cacheFolder("installed"), commit);
  if (existsSync(commandIn(folder))) return commandIn(folder);
  const clone = emptyFolder(`${folder}.clone`);
  run(clone, "git", "clone", "--quiet", inProject("."), ".");
  run(clone, "git", "checkout", "--quiet", commit);
  run(clone, "npm", "ci", "--ignore-scripts");
  const command = install(clone, folder);
  rmSync(clone, { recursive: true });
  return command;
}

const command = new Command("npm run bench:release --")
  .argument("<commit>", "the release to compare with")
  .option("--runs <count>", "timed runs of each side", Number, 9)
  .option("--rows <count>", "rows of input", Number, USUAL_ROWS)
  .option("--threads <count>", "threads of each side", Number, 1)
  .option("--results <file>", "where results are kept", RESULTS_FILE)
  .addOption(new Option("--case <name...>", "only these").choices(Object.keys(casesOf(0, 1))))
  .parse();
const options = command.opts<{
  runs: number;
  rows: number;
  threads: number;
  results: string;
  case?: string[];
}>();
const cases = casesOf(options.rows, options.threads);
const sides = {
  release: installCommit(command.args[0]),
  wdsl: install(inProject("."), join(cacheFolder("installed"), "checkout")),
};

for (const name of options.case ?? [...Object.keys(COMMANDS), "csv", ...WORKLOADS]) {
  const scratch = emptyFolder(join(cacheFolder("scratch"), "release"));
  const entrants = Object.entries(sides).map(([side, wdsl]) => ({
    name: side,
    variants: { only: cases[name](wdsl, emptyFolder(join(scratch, side))) },
    isUncompared: name === "build",
  }));
  const rules = { runs: options.runs, limit: 120, patience: Infinity };
  const { standings, failures } = await race(entrants, rules, scratch);
  if (failures.length > 0) command.error(`${name}: ${failures.join("\n")}`);
  const [before, now] = [standings.release, standings.wdsl].map(({ runs }) =>
    runs.map(({ seconds }) => seconds),
  );
  // Neighbouring runs meet the same load on the machine, so their ratio is steadier than the times.
  const ratio = median(now.map((seconds, turn) => seconds / before[turn]));
  const times = `${median(now).toFixed(2)} s against ${median(before).toFixed(2)} s`;
  console.log(`${name.padEnd(14)} ${ratio.toFixed(3)}× the release's time (${times})`);
  const results = readResults(options.results) ?? newResults(options.rows);
  if (results.rows === options.rows && options.threads === 1) {
    results.cases[`${name} against ${command.args[0]}`] = {
      standings,
      failures,
      figures: { ratio },
    };
    writeResults(options.results, results);
  }
}
