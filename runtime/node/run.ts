import { Engine, type JobDefinition } from "../core/index.js";
import { Account, type Outcome } from "./account/account.js";
import { BadRows } from "./account/bad-rows.js";
import { StatusLine } from "./account/status-line.js";
import { Alarm } from "./alarm.js";
import { bindArguments, type Call } from "./arguments.js";
import type { ByteSink } from "./byte-sink.js";
import type { Connectors } from "./connectors.js";
import { OutputsClosed, WrongCall } from "./failures.js";
import { helpText } from "./help.js";
import type { Host } from "./host.js";
import { findInput, type Input } from "./inputs.js";
import { describeFailure, warning } from "./messages.js";
import { openSinks } from "./open-sinks.js";
import { openSource } from "./open-source.js";
import { readArguments } from "./options.js";
import { outputFormatOf } from "./output-format.js";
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
  _connectors: Connectors = {},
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
  const status = new StatusLine(host);
  const sinks = openAll(call, inputs.flat(), host, status);
  const formats = call.outputs.map((place, at) =>
    outputFormatOf(call.outputFormat, place, sinks.outputs[at]),
  );
  const outputs = new Outputs(definition.outputs, sinks.outputs, formats);
  const badRows = new BadRows(definition, call.badRows, sinks.badRows);
  const engine = new Engine(definition, outputs.receivers, host.now());
  const alarm = new Alarm(host);
  const threads = shareThreads(call.threads, inputs, host);
  const onNote = (place: string, code: string, text: string): void =>
    status.say(warning(place, code, text));
  const shared = { engine, call, badRows, onNote, onReadable: alarm.ring };
  const sources = definition.sources.map((source, index) =>
    openSource(inputs[index], { ...shared, source, index, threads: threads[index] }),
  );
  const cursors = sources.map(({ cursor }) => cursor);
  const account = new Account(definition, engine, sources, badRows, status, host);

  const stops: unknown[] = [];
  const attempt = (step: () => void): void => {
    try {
      step();
    } catch (error) {
      stops.push(error);
    }
  };
  const scheduler = new Scheduler(engine, cursors, outputs, alarm, host, account);
  await scheduler.runToEnd().catch((error: unknown) => stops.push(error));
  stops.push(...outputs.close());
  attempt(() => badRows.close());
  for (const cursor of cursors) cursor.close();
  attempt(() => {
    sinks.stats?.write(Buffer.from(account.stats(outcomeOf(stops))));
    sinks.stats?.close();
  });

  const outcome = outcomeOf(stops);
  const failedRow = cursors.find((cursor) => cursor.failedRow)?.failedRow;
  const failures = stops
    .filter(isFailure)
    .map((failure) => describeFailure(definition.name, failure, failedRow));
  const ending = outcome === "done" ? account.summary() : failures.join("");
  status.say(outcome === "stopped" ? "" : account.warnings(outcome) + ending);
  return outcome === "failed" ? FAULT : DONE;
}

interface Sinks {
  readonly outputs: readonly (ByteSink | undefined)[];
  readonly badRows: ByteSink | undefined;
  readonly stats: ByteSink | undefined;
}

/** The files of `--bad-rows` and `--stats` are opened with the outputs, and protected like them. */
function openAll(call: Call, inputs: readonly Input[], host: Host, status: StatusLine): Sinks {
  const places = [call.badRows ?? "/dev/null", call.stats ?? "/dev/null", ...call.outputs];
  const [badRows, stats, ...outputs] = openSinks(places, inputs, host).map((sink) =>
    sink?.isTerminal ? status.beside(sink) : sink,
  );
  return { badRows, stats, outputs };
}

function isFailure(stop: unknown): boolean {
  return !(stop instanceof OutputsClosed);
}

function outcomeOf(stops: readonly unknown[]): Outcome {
  if (stops.some(isFailure)) return "failed";
  return stops.length > 0 ? "stopped" : "done";
}
