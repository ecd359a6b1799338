import type { RunnableJob } from "../engine/job/index.js";
import type { Outcome } from "./statistics/statistics.js";
import { StatusLine } from "./statistics/status-line.js";
import { counted } from "./statistics/number-format.js";
import { bindArguments } from "./arguments.js";
import { Checkpoints } from "./checkpoint/checkpoints.js";
import { OutputsClosed, UsageError } from "../errors/failures.js";
import { finishGroups } from "./groups/finish-groups.js";
import { helpText } from "./help.js";
import type { Host, Signal } from "./host.js";
import { Interruption } from "./interruption.js";
import { describeFailure, note, warning } from "./messages.js";
import { OldOutputs } from "./old-outputs.js";
import { type OpenRun, openRun } from "./open-run.js";
import { readArguments } from "./options.js";
import { Scheduler } from "./scheduler.js";
import { Registry, type Parts } from "./registry.js";

const DONE = 0;
const FAULT = 1;
const USAGE_ERROR = 2;
/** What a shell reports for a program that the signal ended. */
const INTERRUPTED = { SIGINT: 130, SIGTERM: 143 };
/** How long a blocked output may delay a stop. */
const STOP_TIMEOUT_MS = 1000;

/** Runs a job for one command line, and returns the exit status. It never throws. */
export async function run(
  definition: RunnableJob,
  argv: readonly string[],
  host: Host,
  parts: Parts = {},
): Promise<number> {
  const cleanUps: (() => unknown)[] = [];
  try {
    const given = readArguments(argv);
    if (given.some(({ name }) => name === "help")) {
      host.standardOutput().write(Buffer.from(helpText(definition)));
      return DONE;
    }
    const registry = new Registry(parts);
    const options = bindArguments(definition, given, registry);
    const atEnd = (step: () => unknown): void => void cleanUps.unshift(step);
    const status = new StatusLine(host);
    return await runOpen(await openRun({ definition, options, host, registry, status, atEnd }));
  } catch (error) {
    host.writeError(describeFailure(definition.name, error));
    return error instanceof UsageError ? USAGE_ERROR : FAULT;
  } finally {
    // The outcome has been reported, so a failure to clean up is ignored.
    for (const step of cleanUps) await attempt([], step);
  }
}

async function runOpen(run: OpenRun): Promise<number> {
  const { definition, options, host, engine, outputs, badRows, statistics, alarm, folder, saved } =
    run;
  const cursors = run.sources.map(({ cursor }) => cursor);
  const checkpoints =
    folder && options.checkpoint && new Checkpoints(run, folder, options.checkpoint.every);
  const checkpointedAt = (): number | undefined => checkpoints?.takenAt;
  const view = { engine, host, counts: () => statistics.counts(), checkpointedAt };
  if (run.metrics)
    run.metrics.view = { ...view, inputs: run.sources.map(({ lastInput }) => lastInput) };
  run.files.accept(saved?.finished ?? false);
  const interruption = new Interruption(host, alarm.ring);
  run.atEnd(interruption.stopListening);
  if (folder && saved) {
    const text = saved.finished
      ? "the job has already finished, so there is nothing to add"
      : `the job goes on after ${counted(statistics.rowsRead, "row")}`;
    run.status.say(note(folder.path, saved.finished ? "finished" : "resumed", text));
  }

  const stops: unknown[] = [];
  let hasEnded = saved?.finished ?? false;
  const { groups } = run;
  const parts = { engine, groups, cursors, outputs, alarm, host, interruption, checkpoints };
  const oldOutputs = new OldOutputs(run);
  const scheduler = new Scheduler({ ...parts, oldOutputs, observer: statistics });
  await attempt(stops, async () => {
    await oldOutputs.checkLaterInputs(interruption);
    hasEnded ||= await scheduler.runToEnd();
  });
  let isAtRest = scheduler.allowsCheckpoint;
  if (groups?.isSplit) {
    const faults: unknown[] = [];
    isAtRest = false;
    await attempt(faults, async () => (isAtRest = await finishGroups(groups, run, interruption)));
    // The groups are behind the input, so their fault comes before whatever has stopped that.
    if (faults.length > 0) stops.splice(0, stops.length, ...faults);
  }
  await attempt(stops, () => oldOutputs.replaceIfUnderWay());
  stops.push(...outputs.finish());
  await attempt(stops, () => {
    const wait = outputs.whenReady();
    return wait && interruption.waitFor(wait, STOP_TIMEOUT_MS);
  });
  const blocked = Object.entries(outputs.unsent()).flatMap(([name, { unsent }]) =>
    unsent ? [name] : [],
  );
  await attempt(stops, async () => {
    // After a fault the job may be in the middle of a row, so the last checkpoint stands.
    if (checkpoints) return isAtRest && stops.length === 0 ? checkpoints.take(hasEnded) : undefined;
    await outputs.prepare();
    await outputs.commit();
  });
  stops.push(...(await outputs.close()));
  await attempt(stops, () => badRows.close());
  for (const cursor of cursors) cursor.close();
  const signal = hasEnded && blocked.length === 0 ? undefined : interruption.signal;
  await attempt(stops, () => {
    run.stats?.write(Buffer.from(statistics.stats(outcomeOf(stops, signal))));
    run.stats?.close();
  });

  const outcome = outcomeOf(stops, signal);
  if (outcome === "stopped") {
    run.status.clear();
    return DONE;
  }
  const warnings = saved?.finished ? "" : statistics.warnings(outcome);
  if (outcome === "failed") {
    const failedRow = groups?.failedRow ?? cursors.find((cursor) => cursor.failedRow)?.failedRow;
    const failures = stops
      .filter(isFailure)
      .map((one) => describeFailure(definition.name, one, failedRow));
    run.status.say(warnings + [...new Set(failures)].join("") + oldOutputs.describeKept());
    return FAULT;
  }
  const ending = signal ? describeStop(run, signal, blocked, isAtRest) : statistics.summary();
  run.status.say(warnings + ending + oldOutputs.describeKept());
  return signal ? INTERRUPTED[signal] : DONE;
}

async function attempt(failures: unknown[], step: () => unknown): Promise<void> {
  try {
    await step();
  } catch (error) {
    failures.push(error);
  }
}

function describeStop(
  run: OpenRun,
  signal: Signal,
  blocked: readonly string[],
  isAtRest: boolean,
): string {
  const { definition, engine, statistics, folder } = run;
  const count = engine.operators.reduce((sum, { openWindows }) => sum + openWindows, 0);
  const stop = `${signal} stopped the job after ${counted(statistics.rowsRead, "row")}, with ${counted(count, "open window")}`;
  if (run.groups?.isSplit && !isAtRest) {
    const cause = "Its key groups had not finished those rows, so the last results are missing.";
    const hint = `No new checkpoint was taken: another run goes on from the last in ${folder?.path}, or from the start.`;
    return warning(definition.name, "interrupted", stop, cause, ...(folder ? [hint] : []));
  }
  const fate = folder ? "are in the checkpoint" : "are lost";
  const unsent = blocked.map((name) => `Output ${name} was blocked, and its last rows ${fate}.`);
  if (folder) {
    const hint = `Its state is in ${folder.path}: run it again to go on.`;
    return note(definition.name, "interrupted", stop, ...unsent, hint);
  }
  const hint =
    "Open windows did not fire. With --checkpoint DIR, a later run would go on from here.";
  return warning(definition.name, "interrupted", stop, ...unsent, hint);
}

function isFailure(stop: unknown): boolean {
  return !(stop instanceof OutputsClosed);
}

function outcomeOf(stops: readonly unknown[], signal: Signal | undefined): Outcome {
  if (stops.some(isFailure)) return "failed";
  if (stops.length > 0) return "stopped";
  return signal ? "interrupted" : "done";
}
