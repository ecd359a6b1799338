import { expect, it } from "vitest";
import { planJob } from "../../compiler/plan/index.js";
import { generateJob } from "../../compiler/targets/typescript/index.js";
import { countRows } from "../../runtime/engine/job/counts.js";
import { loadGenerated, planOf } from "../support/load-job.js";
import { play, type Step, takeAll } from "../support/random-jobs/index.js";
import { restored, snapshotOf } from "../support/snapshots.js";
import { difference, forEachCase, timeout } from "./support.js";

/** Hands the job over to each definition in turn, through a snapshot, after every `every` steps. */
function observe(definitions, steps: readonly Step[], every: number) {
  let job = play(definitions[0], []);
  const results = steps.map((step, index) => {
    if ("row" in step) job.sendTo(step.source, step.row);
    else job.clock(step.clock);
    const rows = takeAll(job);
    const turn = (index + 1) / every;
    if (Number.isInteger(turn) && turn > 0) {
      job = restored(definitions[turn % definitions.length], snapshotOf(job));
    }
    return rows;
  });
  const beforeEnd = countsOf(job);
  results.push(takeAll(job.end()));
  const { operators } = job.engine;
  const left = operators.map((operator) => operator["contents"].slotsInUse);
  return { results, counts: [beforeEnd, countsOf(job)], left };
}

function countsOf({ definition, engine }) {
  const noBadRows = definition.sources.map(() => 0);
  const counts = countRows(definition, engine, noBadRows);
  // One plan counts a key's slices as open, and another its windows.
  return { ...counts, stages: counts.stages.map((stage) => ({ ...stage, openWindows: 0 })) };
}

it(
  "changes no output or count by a snapshot and restore after any row, in any plan",
  { timeout },
  async () => {
    const strategies = new Set();
    await forEachCase(60, ({ text, seed }) => {
      const plan = planOf(text);
      const [fast, general] = [plan, planJob(plan.program, { optimize: false })].map(
        (each) => loadGenerated(generateJob(each)).definition,
      );
      for (const { strategy } of plan.windows.values()) strategies.add(strategy);
      return (steps) => {
        const expected = observe([fast], steps, Infinity);
        return (
          difference(observe([fast], steps, 1), expected, "fast") ??
          difference(observe([general], steps, 1), expected, "general") ??
          difference(observe([fast, general], steps, 1 + (seed % 7)), expected, "by turns")
        );
      };
    });
    expect(strategies.size).toBeGreaterThan(3);
  },
);

it("counts the unfired rows of a sliding count that another plan has saved", () => {
  const text = `source events { k: string }
    output main = events -> keyBy k -> window count(12, 3) -> aggregate { n: count() }`;
  const plans = [true, false].map(
    (optimize) => loadGenerated(generateJob(planOf(text, optimize))).definition,
  );
  const steps = Array.from({ length: 5 }, () => ({ source: "events", row: { k: "a" } }));
  expect(observe(plans, steps, 5).counts[1].total).toMatchObject({ used: 3, neverFired: 2 });
});
