// A rule is a job and a script. Each line of the script is some steps and, after `=>`, exactly what
// they produce: results are parted by `;`, and show their fields' values in order.
//
//   a@5        a row with id "a" at time 5    a@5:3   with v = 3        y/a@5  with key "y"
//   t.a@5      sent to source t               a       at time 0
//   w9  t.w9   a source's watermark           c9      the clock         end    the input ends
//   lost       shows the counts of lost rows  held    shows what the windows still hold
import { expect, test } from "vitest";
import type { WindowOperator } from "../../runtime/index.js";
import { type JobDriver, type Row, startJob } from "../support/job-driver.js";

export const FIELDS = "{ k: string, id: string, at: timestamp, v: int, mark: timestamp? }";
export const BY_HAND = "eventTime(at, watermark: mark)";
export const IDS = "aggregate { ids: collect(id) }";
export const BOUNDS = "aggregate { start: window.start, end: window.end, ids: collect(id) }";
export const TIMING = "aggregate { ids: collect(id), index: pane.index, timing: pane.timing }";
export const LATE = "output late = tooLate -> map { id, at }";

/** A job that keys source `s` by `k` and windows it. Its watermark only moves by hand. */
export function keyed(stages: string, declarations = "", time = BY_HAND) {
  return job(`s -> keyBy k -> window ${stages}`, declarations, time);
}

export function byClock(stages: string, declarations = "") {
  return keyed(stages, declarations, "processingTime");
}

export function job(pipeline: string, declarations = "", time = BY_HAND) {
  return `source s ${FIELDS} ${time}\noutput o = ${pipeline}\n${declarations}`;
}

export function twoSources(pipeline: string) {
  return job(pipeline, `source t ${FIELDS} ${BY_HAND}`);
}

/** Runs `check` on the job as optimised, and again on the general plan. */
export function inBothPlans(name: string, text: string, check: (driver: JobDriver) => void) {
  test.each([true, false])(`${name} (optimize: %s)`, (optimize) => {
    check(startJob(text, { optimize }));
  });
}

export function rule(name: string, text: string, ...script: string[]) {
  inBothPlans(name, text, (driver) => {
    const transcript = script.map((line) => {
      const [steps] = line.split(" => ");
      const results = steps.split(" ").flatMap((step) => perform(driver, step));
      return results.length > 0 ? `${steps} => ${results.join("; ")}` : steps;
    });
    transcript.forEach((line, index) => expect(line, line).toBe(script[index]));
    // Whatever the job, the end of input leaves nothing but a `keyState`'s keys.
    expect(held(driver.end())).toMatch(
      text.includes("keyState") ? /^(nothing|keys \d)$/ : "nothing",
    );
  });
}

export function refused(name: string, text: string, code = "") {
  test(name, () => expect(() => startJob(text)).toThrow(`does not compile.\n${code}`));
}

export function operatorsOf(driver: JobDriver) {
  return driver.engine.operators as readonly WindowOperator<unknown>[];
}

function perform(driver: JobDriver, step: string) {
  if (step === "held") return [held(driver)];
  if (step === "lost") return [counts(operatorsOf(driver).map(({ lost }) => ({ ...lost })))];
  const time = /^(?:(\w)\.)?([wc])(-?\d+)$/.exec(step);
  if (step === "end") driver.end();
  else if (time?.[2] === "w") driver.watermark(Number(time[3]), time[1]);
  else if (time) driver.clock(Number(time[3]));
  else {
    const row = /^(?:(\w)\.)?(?:(\w)\/)?([a-z])(?:@(-?\d+))?(?::(-?\d+))?$/.exec(step);
    if (!row) throw new Error(`Not a step: ${step}`);
    const [, source = "s", k = "x", id, at = "0", v = "0"] = row;
    driver.sendTo(source, { k, id, at: Number(at), v: Number(v), mark: null });
  }
  return driver.definition.outputs.flatMap(({ name }) =>
    driver.take(name).map((row) => (name === "o" ? show(row) : `${name} ${show(row)}`)),
  );
}

function show(row: Row) {
  const values = Object.values(row);
  return values
    .map((value) => (Array.isArray(value) ? value.join("") || "[]" : `${value}`))
    .join(" ");
}

function held(driver: JobDriver) {
  return counts(
    operatorsOf(driver).map((operator) => ({
      windows: operator.openWindows,
      slots: operator.contents.slotsInUse,
      keys: operator.keys.size,
      timers: Number(Math.min(operator.nextEventTimer, operator.nextProcessingTimer) < Infinity),
    })),
  ).replace("timers 1", "timers");
}

function counts(operators: Record<string, number>[]) {
  const found = operators.flatMap((counted) => Object.entries(counted)).filter(([, n]) => n !== 0);
  return found.map((entry) => entry.join(" ")).join(", ") || "nothing";
}
