import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { casesOf, type Case } from "./cases.js";
import { PEERS, type Peer } from "./contenders.js";
import { cacheFolder } from "./folders.js";
import { race, type Entrant, type Rules } from "./race.js";
import {
  describeStanding,
  newResults,
  readResults,
  RESULTS_FILE,
  USUAL_ROWS,
  writeResults,
} from "./results.js";
import { rememberWinner, withoutLosers } from "./winners.js";

const FILTERS = ["workload", "format", "keys", "times", "threads"] as const;
type Filter = (typeof FILTERS)[number];

interface Options extends Rules, Partial<Record<Filter, string[]>> {
  readonly rows: number;
  readonly results: string;
  readonly peer?: Peer[];
  readonly case?: string[];
  readonly retry?: true;
  readonly prepare?: true;
  readonly wide?: true;
  readonly full?: true;
  readonly again?: true;
  readonly list?: true;
  readonly keep?: true;
}

const command = new Command("npm run bench --")
  .option("--rows <count>", "rows of input", positiveInteger, USUAL_ROWS)
  .option("--runs <count>", "timed runs of each contender", positiveInteger, 3)
  .option("--limit <seconds>", "stop a run after this long", positiveInteger, 30)
  .option("--patience <seconds>", "no more runs for a peer that has used this", positiveInteger, 8)
  .option("--wide", "also every workload with one factor changed")
  .option("--full", "every combination")
  .addOption(
    new Option(
      "--peer <name...>",
      "instead of duckdb and polars; wc alone times only wdsl",
    ).choices(PEERS),
  )
  .option("--results <file>", "where results are kept", RESULTS_FILE)
  .option("--again", "also measure the cases that the results already hold")
  .option("--retry", "also try the variants of a peer that have lost before")
  .option("--prepare", "generate the inputs and install the peers, and time nothing")
  .option("--case <name...>", "only these, as --list names them")
  .option("--list", "name the selected cases, and run none")
  .option("--keep", "keep each case's runner and outputs, for profiling");
const everyCase = casesOf(USUAL_ROWS, "full");
for (const name of FILTERS) {
  const values = new Set(everyCase.flatMap(({ traits }) => traits[name]?.toString() ?? []));
  command.addOption(new Option(`--${name} <value...>`, "only these").choices([...values]));
}
const options = command.parse().opts<Options>();

function positiveInteger(text: string): number {
  const value = Number(text);
  if (Number.isSafeInteger(value) && value > 0) return value;
  throw new InvalidArgumentError("It must be a whole number above 0.");
}

function isSelected({ name, traits }: Case): boolean {
  if (options.case && !options.case.includes(name)) return false;
  return FILTERS.every((filter) => options[filter]?.includes(String(traits[filter])) ?? true);
}

const fresh = newResults(options.rows);
const results = readResults(options.results) ?? fresh;
if (results.rows !== options.rows || results.machine !== fresh.machine) {
  const held = `${results.rows} rows on ${results.machine}`;
  command.error(`${options.results} is for ${held}. Delete it, or name another with --results.`);
}

function isDone({ name, peers }: Case): boolean {
  const held = results.cases[name];
  return held?.failures.length === 0 && peers.every((peer) => peer in held.standings);
}

async function run(each: Case): Promise<void> {
  const scratch = mkdtempSync(join(cacheFolder("scratch"), "case-"));
  const tidy = (): void => rmSync(scratch, { recursive: true, force: true });
  if (!options.keep) process.on("exit", tidy);
  const entrants = await each.prepare(scratch, options.rows);
  if (!options.prepare) await measureCase(each, entrants, scratch);
  process.off("exit", tidy);
  if (options.keep) console.log(`  kept in ${scratch}`);
  else tidy();
}

async function measureCase(each: Case, entrants: Entrant[], scratch: string): Promise<void> {
  const winners = cacheFolder("winners");
  const starters = options.retry
    ? entrants
    : entrants.map((entrant) => withoutLosers(winners, entrant));
  const result = await race(starters, { ...options, ...each.rules }, scratch);
  for (const entrant of entrants) rememberWinner(winners, entrant, result);
  const figures = result.failures.length === 0 ? await each.figures?.(scratch) : undefined;
  results.cases[each.name] = { ...result, figures };
  writeResults(options.results, results);
  for (const [name, standing] of Object.entries(result.standings)) {
    console.log(`  ${name.padEnd(11)} ${describeStanding(standing)}`);
  }
  for (const [name, value] of Object.entries(figures ?? {})) {
    console.log(`  ${name.padEnd(11)} ${value.toFixed(3)}`);
  }
  for (const failure of result.failures) {
    console.error(`  FAILED ${failure}`);
    process.exitCode = 1;
  }
}

// Exit handlers stop the contender that is running.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));

const breadth = options.full ? "full" : options.wide ? "wide" : "goals";
const cases = casesOf(options.rows, breadth, options.peer).filter(isSelected);
if (cases.length === 0) command.error("No usual case fits. Add --full to choose among all.");
for (const each of cases) {
  const isSkipped = isDone(each) && !options.again;
  console.log(`${each.name}${isSkipped ? ": already measured" : ""}`);
  if (!isSkipped && !options.list) await run(each);
}
