// Runs random jobs on both targets, and keeps count of what was compared.
import { planJob } from "../../../compiler/plan/index.js";
import { generateModule } from "../../../compiler/targets/typescript/index.js";
import { loadGenerated, planOf } from "../../support/load-job.js";
import type { Features, RandomCase } from "../../support/random-jobs/index.js";
import { disagreement, orderOf, readsOpenOrder } from "./compare.js";
import { answersOnFlink, type Result, type Trial } from "./on-flink.js";
import { resultsOnNode } from "./on-node.js";

/** Bounds the memory of javac and Flink in a long run. */
const JOBS_PER_JVM = 1000;
const MOST_FAILURES_SHOWN = Number(process.env.WDSL_FAILURES ?? 5);

/** That is a compile error on Flink. */
const ON_FLINK = { emitEmpty: false };
const WITHOUT_KEYS = Object.fromEntries(
  ["string", "int", "nullable", "composite", "computed"].map((kind) => [`${kind}Key`, false]),
);

export class Tally {
  readonly counts: Record<string, number> = {};
  /** How many of the jobs that gave rows use each family. */
  readonly families: Record<string, number> = {};
  readonly failures = new Map<number, string>();

  count(what: string, amount = 1) {
    this.counts[what] = (this.counts[what] ?? 0) + amount;
  }

  /** Prints the counts, and throws if any job's runs disagree. */
  report(title: string) {
    const list = (counted: object) => Object.entries(counted).map((entry) => entry.join(" "));
    const families = `families: ${list(this.families).sort().join(", ")}`;
    process.stdout.write(`${[title, ...list(this.counts).sort(), families].join("\n  ")}\n`);
    if (this.failures.size === 0) return;
    const head = `${this.failures.size} seeds disagree: ${[...this.failures.keys()].join(" ")}`;
    const shown = [...this.failures.values()].slice(0, MOST_FAILURES_SHOWN);
    throw new Error([head, ...shown].join("\n\n"));
  }
}

/** `draw` makes a seed's job without the families that it is told to leave out. */
export async function compareWithFlink(
  seeds: readonly number[],
  draw: (seed: number, features: Features) => RandomCase | undefined,
) {
  const tally = new Tally();
  const kept = seeds.flatMap((seed) => {
    const sample = draw(seed, ON_FLINK);
    if (!sample || isDefinedOnFlink(sample)) return sample ?? [];
    const keyless = draw(seed, { ...ON_FLINK, ...WITHOUT_KEYS });
    const isUsable = keyless && isDefinedOnFlink(keyless);
    tally.count(isUsable ? "drawn again without keys:" : "left out, as Flink's order is open:");
    return isUsable ? keyless : [];
  });
  for (let from = 0; from < kept.length; from += JOBS_PER_JVM) {
    const batch = kept.slice(from, from + JOBS_PER_JVM);
    const trials = batch.map(trialOf);
    const started = performance.now();
    const { answers, cached } = await answersOnFlink(trials);
    tally.count("seconds for Java and Flink:", Math.round((performance.now() - started) / 1000));
    tally.count("answers from the cache:", cached);
    batch.forEach((sample, index) => {
      const trial = trials[index];
      const { results, failure } = answers.get(trial.name);
      const fault = failure ?? faultOnNode(tally, trial, results);
      if (fault) tally.failures.set(sample.seed, `Seed ${sample.seed}: ${fault}\n\n${sample.text}`);
      else countAgreement(tally, sample, trial, results);
    });
  }
  return tally;
}

/** False if the results depend on the order of keys, windows or branches that fire together. */
function isDefinedOnFlink({ description, text }: RandomCase) {
  return !description.dependsOnKeyOrder || !readsOpenOrder(planOf(text));
}

/** Two sources race on a real Flink, and so do rows and the clock. The harness takes those jobs. */
function trialOf({ seed, text, inputs, steps, description }: RandomCase): Trial {
  const readsClock = description.contains.includes("processingTime");
  return {
    name: `seed${seed}`,
    plan: planOf(text),
    steps: [...steps, ...Object.keys(inputs).map((end) => ({ end }))],
    byHand: readsClock || description.dependsOnSourceOrder,
  };
}

function faultOnNode(tally: Tally, trial: Trial, flink: readonly Result[]) {
  const general = planJob(trial.plan.program, { optimize: false });
  const faults = [trial.plan, general].flatMap((plan) => {
    const label = plan.optimize ? "optimised" : "not optimised";
    let fault: string | undefined;
    try {
      const { definition } = loadGenerated(generateModule(plan).join("\n\n"));
      fault = disagreement(plan, resultsOnNode(definition, trial), flink);
    } catch (error) {
      fault = error.stack;
    }
    if (fault) tally.count(`disagreeing jobs, ${label}:`);
    return fault ? [`(${label}) ${fault}`] : [];
  });
  return faults[0];
}

function countAgreement(tally: Tally, sample: RandomCase, trial: Trial, flink: readonly Result[]) {
  if (flink.length === 0) return tally.count("jobs with no rows on either side:");
  tally.count(trial.byHand ? "jobs in the harness:" : "jobs on embedded Flink:");
  for (const { name, stream } of trial.plan.program.outputs) {
    const rows = flink.filter(({ output }) => output === name).length;
    tally.count("rows:", rows);
    if (stream.kind === "late") tally.count("late rows:", rows);
    if (orderOf(stream).isDefined) tally.count("rows in a defined order:", rows);
  }
  for (const { strategy } of trial.plan.windows.values()) tally.count(`${strategy} plans:`);
  for (const family of sample.description.contains) {
    tally.families[family] = (tally.families[family] ?? 0) + 1;
  }
}
