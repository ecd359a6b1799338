// Gets Flink's answers for many generated jobs at once.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Plan } from "../../../compiler/plan/index.js";
import { generateProject } from "../../../compiler/targets/flink/index.js";
import { hashOf, JavaFolder, POM, type Sources, supportSources, testSources } from "./java.js";

/** A row, a reading of the clock, or the end of a source. */
export type TrialStep = { source: string; row: object } | { clock: number } | { end: string };

export interface Trial {
  /** Also the job's Java package. */
  readonly name: string;
  readonly plan: Plan;
  readonly steps: readonly TrialStep[];
  /** In the operator test harness, step by step, and not on an embedded Flink. */
  readonly byHand: boolean;
}

export interface Result {
  readonly output: string;
  /** When the row came: the step if by hand, or else the last watermark before it. */
  readonly moment: number | null;
  readonly json: string;
}

export type Answer = { results: Result[]; failure?: never } | { failure: string; results?: never };

interface Request {
  readonly name: string;
  readonly sources: Sources;
  readonly message: object;
}

const SOURCE_ROOT = "src/main/java/";
const DRIVER = [...supportSources(), ...testSources("wdsl/suite")];

export function javaOf(plan: Plan, name: string) {
  const files = [...generateProject(plan, { packageName: name })];
  const sources = new Map(
    files
      .filter(([path]) => path.startsWith(SOURCE_ROOT))
      .map(([path, text]) => [path.slice(SOURCE_ROOT.length), text]),
  );
  const [job] = [...sources].find(
    ([path, text]) => path.startsWith(`${name}/`) && text.includes("static void define("),
  );
  return { sources, className: job.replace(".java", "").replace("/", ".") };
}

/** With `WDSL_FLINK_CACHE=folder`, Flink runs only the Java and input that it has not seen. */
export async function answersOnFlink(trials: readonly Trial[]) {
  const cache = process.env.WDSL_FLINK_CACHE;
  const driverHash = hashOf([POM, ...DRIVER]);
  const answers = new Map<string, Answer>();
  const missing: (Request & { saved?: string })[] = [];
  let cached = 0;
  for (const trial of trials) {
    let request: Request;
    try {
      request = requestFor(trial);
    } catch (error) {
      answers.set(trial.name, { failure: `No Java was generated. ${error.stack}` });
      continue;
    }
    const saved = cache && join(cache, hashOf([driverHash, request.message, ...request.sources]));
    if (saved && existsSync(saved)) {
      answers.set(trial.name, JSON.parse(readFileSync(saved, "utf8")));
      cached++;
    } else missing.push({ ...request, saved });
  }
  if (missing.length === 0) return { answers, cached };
  const fresh = await JavaFolder.use((folder) => compileAndRun(folder, missing));
  if (cache) mkdirSync(cache, { recursive: true });
  for (const { name, saved } of missing) {
    answers.set(name, fresh[name]);
    if (saved && fresh[name].results) writeFileSync(saved, JSON.stringify(fresh[name]));
  }
  return { answers, cached };
}

function requestFor({ name, plan, steps, byHand }: Trial): Request {
  const { sources, className } = javaOf(plan, name);
  const written = steps.map((step) =>
    "row" in step ? { source: step.source, json: JSON.stringify(step.row) } : step,
  );
  return { name, sources, message: { name, className, byHand, steps: written } };
}

async function compileAndRun(
  folder: JavaFolder,
  requests: readonly Request[],
): Promise<Record<string, Answer>> {
  if (requests.length === 0) return {};
  const errors = await folder.compile(
    new Map([...DRIVER, ...requests.flatMap(({ sources }) => [...sources])]),
  );
  if (errors.length === 0) {
    const input = folder.write("trials.json", JSON.stringify(requests.map((one) => one.message)));
    await folder.run("wdsl.suite.Trials", input, folder.path("answers.json"));
    return JSON.parse(readFileSync(folder.path("answers.json"), "utf8"));
  }
  // The jobs that do compile still get their answers.
  const broken: Record<string, Answer> = {};
  for (const { name } of requests) {
    const own = errors.filter((error) => error.startsWith(`${name}/`));
    if (own.length > 0) broken[name] = { failure: `javac: ${own.slice(0, 3).join("")}` };
  }
  const rest = requests.filter(({ name }) => !(name in broken));
  if (rest.length === requests.length) throw new Error(errors.join(""));
  return { ...broken, ...(await compileAndRun(folder, rest)) };
}
