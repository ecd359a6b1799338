import { Engine, type JobDefinition } from "../core/index.js";
import { Alarm } from "./alarm.js";
import { bindArguments, type Call } from "./arguments.js";
import { Cursor } from "./cursor.js";
import { OutputsClosed, WrongCall } from "./failures.js";
import { helpText } from "./help.js";
import type { Host } from "./host.js";
import { findInput } from "./inputs.js";
import { describeFailure, describeLostRows } from "./messages.js";
import { openSinks } from "./open-sinks.js";
import { readArguments } from "./options.js";
import { Outputs } from "./outputs.js";
import { Scheduler } from "./scheduler.js";
import { shareThreads } from "./threads/share-threads.js";

const DONE = 0;
const FAULT = 1;
const WRONG_CALL = 2;

/** Runs a job for one command line, and returns the exit status. It never throws. */
export async function run(
  definition: JobDefinition,
  argv: readonly string[],
  host: Host,
): Promise<number> {
  try {
    const given = readArguments(argv);
    if (given.some(({ name }) => name === "help")) {
      host.standardOutput().write(Buffer.from(helpText(definition)));
      return DONE;
    }
    return await runCall(definition, bindArguments(definition, given), host);
  } catch (error) {
    host.writeError(describeFailure(definition.name, error));
    return error instanceof WrongCall ? WRONG_CALL : FAULT;
  }
}

async function runCall(definition: JobDefinition, call: Call, host: Host): Promise<number> {
  const inputs = call.inputs.map((places) => places.map((where) => findInput(where, host)));
  const outputs = new Outputs(definition.outputs, openSinks(call.outputs, inputs.flat(), host));
  const engine = new Engine(definition, outputs.receivers, host.now());
  const alarm = new Alarm(host);
  const threads = shareThreads(call.threads, inputs, host);
  const cursors = definition.sources.map(
    (source, at) =>
      new Cursor(source, engine.sources[at], inputs[at], call, alarm.ring, threads[at]),
  );

  const stops: unknown[] = [];
  try {
    await new Scheduler(engine, cursors, outputs, alarm, host).runToEnd();
  } catch (error) {
    stops.push(error);
  }
  stops.push(...outputs.close());
  for (const cursor of cursors) cursor.close();

  const failures = stops.filter((stop) => !(stop instanceof OutputsClosed));
  if (failures.length === 0 && stops.length > 0) return DONE;
  const failedRow = cursors.find((cursor) => cursor.failedRow)?.failedRow;
  const report =
    describeLostRows(engine.operators) +
    failures.map((failure) => describeFailure(definition.name, failure, failedRow)).join("");
  if (report) host.writeError(report);
  return failures.length > 0 ? FAULT : DONE;
}
