import { Engine, type RunnableJob } from "../engine/job/index.js";
import { rowsOf } from "../engine/job/topology.js";
import { Statistics } from "./statistics/statistics.js";
import { BadRows } from "./statistics/bad-rows.js";
import type { StatusLine } from "./statistics/status-line.js";
import { counted } from "./statistics/number-format.js";
import { Alarm } from "./alarm.js";
import type { RunnerOptions } from "./arguments.js";
import { STANDARD_STREAM, findInput } from "../connectors/file/inputs.js";
import type { ByteSink } from "../connectors/file/byte-sink.js";
import { CheckpointFolder } from "./checkpoint/folder.js";
import { Resumption } from "./checkpoint/resume.js";
import type { SavedRun } from "./checkpoint/saved-run.js";
import {
  type ConnectorContext,
  isAddress,
  type ProtectedFile,
  schemeOf,
} from "../connectors/connector.js";
import { UsageError } from "../errors/failures.js";
import { followedPath, followInput, isInRotation } from "../connectors/file/follow/follow-input.js";
import type { Host } from "./host.js";
import { warning } from "./messages.js";
import { metricsAddressOf, type MetricsServer, serveMetrics } from "./metrics/server.js";
import {
  type OutputFiles,
  openOutputFiles,
  type OutputPath,
} from "../connectors/file/output-files.js";
import { type OpenSource, openSource } from "./open-source.js";
import { Outputs, rowTypeOf } from "./outputs.js";
import { shareThreads } from "./threads/share-threads.js";
import type { WritableFormat } from "../formats/format.js";
import { Registry } from "./registry.js";
import type { OnWarning, Fingerprint } from "../connectors/source.js";
import { type FileSource, fileSource } from "../connectors/file/file-source.js";
import { FileSink } from "../connectors/file/file-sink.js";
import type { KeyGroups } from "./groups/key-groups.js";
import { openKeyGroups } from "./groups/open-key-groups.js";

export interface RunContext {
  readonly definition: RunnableJob;
  readonly options: RunnerOptions;
  readonly host: Host;
  readonly registry: Registry;
  readonly status: StatusLine;
  /** Registers a clean-up, which runs however the run ends. */
  readonly atEnd: (step: () => unknown) => void;
}

export interface OpenRun extends RunContext {
  readonly engine: Engine;
  /** Undefined if the job is never to be split. */
  readonly groups: KeyGroups | undefined;
  readonly sources: readonly OpenSource[];
  readonly outputs: Outputs;
  readonly badRows: BadRows;
  readonly stats: ByteSink | undefined;
  readonly statistics: Statistics;
  readonly alarm: Alarm;
  readonly metrics: MetricsServer | undefined;
  readonly folder: CheckpointFolder | undefined;
  /** Undefined unless the run resumes. */
  readonly saved: SavedRun | undefined;
  /** A run that ends before these are accepted leaves every file as it was. */
  readonly files: OutputFiles;
}

/** Opens all that the options name, and brings the job to where its checkpoint left it. */
export async function openRun(context: RunContext): Promise<OpenRun> {
  const { definition, options, host, registry, status, atEnd } = context;
  const onWarning: OnWarning = (place, code, text) => status.say(warning(place, code, text));
  const address = options.metrics === undefined ? undefined : metricsAddressOf(options.metrics);
  const files = findInputs(context);
  const folder = options.checkpoint && (await CheckpointFolder.open(options.checkpoint.folder));
  if (folder) atEnd(folder.release);
  const metrics = address && (await serveMetrics(address));
  if (metrics) atEnd(() => metrics.close());
  if (folder) host.guardHeap?.();
  const snapshot = folder?.readLatest((file, text) => onWarning(file, "checkpoint-damaged", text));
  const resumption =
    folder && snapshot && new Resumption(definition, options, folder.path, snapshot);
  resumption?.check(onWarning);
  const saved = resumption?.saved;
  definition.sources.forEach(({ name }, index) => {
    // A followed file may be missing only if the checkpoint can find it under its rotated name.
    const places = options.inputs[index];
    const last = places[places.length - 1];
    const isUnopened = saved?.sources[name].files.length !== places.length;
    if (options.follow && isUnopened && !isAddress(last)) findInput(last, host);
  });

  // The files of `--bad-rows` and `--stats` are opened with the outputs, and protected like them.
  const placeOf = (where = "/dev/null", kept?: { file?: Fingerprint }): OutputPath => ({
    where,
    length: kept?.file?.length ?? 0,
    waits: !saved,
  });
  const opened = openOutputFiles(
    [
      placeOf(options.badRows, saved?.badRows),
      // Emptied at once, so that nobody takes old statistics for this run's.
      { ...placeOf(options.stats), waits: false },
      ...definition.outputs.map(({ name }, at) =>
        placeOf(options.outputs[at], saved?.outputs[name]),
      ),
    ],
    {
      inputs: files.flat().filter((input) => input !== undefined),
      protectedFiles: protectedFiles(context),
      checkpointFolder: options.checkpoint?.folder,
      streams: host,
    },
  );
  atEnd(opened.abandon);
  const [badRowSink, stats, ...sinks] = opened.sinks.map((sink) =>
    sink?.isTerminal ? status.beside(sink) : sink,
  );
  const outputs = new Outputs(definition.outputs);
  atEnd(() => outputs.close());
  for (const [at, output] of definition.outputs.entries()) {
    const file = sinks[at];
    if (!file) continue;
    const format = formatOf(context, options.outputs[at], file);
    outputs.connect(at, new FileSink(file, format, rowTypeOf(output), saved?.outputs[output.name]));
  }
  const badRows = new BadRows(definition, options.badRows, badRowSink, saved?.badRows);
  const engine = new Engine(definition, outputs.receivers, host.now());
  const groups = openKeyGroups(context, engine, files.flat(), outputs, onWarning);
  atEnd(() => groups?.close());
  // A large state goes straight to the groups, so that it is never built twice.
  if (groups?.isDue(snapshot)) await groups.split();
  resumption?.restore(engine);
  await groups?.settle();
  const piped = options.outputs.indexOf(STANDARD_STREAM);
  if (saved && sinks[piped]?.isEmptyFile && rowsOf(engine.routes.outputs[piped]) > 0) {
    onWarning("standard output", "output-empty", EMPTY_WARNING);
  }

  const contextOf = (name: string, state: unknown): ConnectorContext => {
    const jobId = folder?.jobId();
    return { timers: host, name, configFile: options.kafkaConfig, jobId, saved: state, onWarning };
  };
  const inputs = files.map((): FileSource[] => []);
  for (const [index, { name }] of definition.sources.entries()) {
    const before = saved?.sources[name];
    for (const [at, place] of options.inputs[index].entries()) {
      const state = at + 1 === before?.files.length ? before.place : undefined;
      const input: FileSource | undefined =
        files[index][at] ??
        (await registry.connectorOf(place)?.openSource?.(place, contextOf(name, state)));
      if (!input) throw new UsageError(`${schemeOf(place)}:// addresses cannot be read`);
      if (input.close) atEnd(() => input.close?.());
      inputs[index].push(input);
      const isPending = before && !before.ended && at + 1 >= before.files.length;
      if (isPending && input.isPipe) onWarning(input.name, "not-replayed", PIPE_WARNING);
    }
  }
  for (const [at, output] of definition.outputs.entries()) {
    const place = options.outputs[at];
    const connector = registry.connectorOf(place);
    if (!connector) continue;
    const own = contextOf(output.name, saved?.outputs[output.name]?.prepared);
    const sink = await connector.openSink?.(place, own, rowTypeOf(output));
    if (!sink) throw new UsageError(`${schemeOf(place)}:// addresses cannot be written`);
    outputs.connect(at, sink);
  }

  const alarm = new Alarm(host);
  const threads = shareThreads(options.threads, inputs, host, (count) => {
    const text = `the process's memory limit (ulimit) has room for ${counted(count, "thread")}, not ${options.threads}`;
    onWarning(definition.name, "fewer-threads", text);
  });
  const shared = {
    engine,
    groups,
    options,
    formats: registry.formats,
    badRows,
    onWarning,
    onReadable: alarm.ring,
  };
  const sources = definition.sources.map((source, index) => {
    const own = { source, index, threads: threads[index], saved: saved?.sources[source.name] };
    return openSource(inputs[index], { ...shared, ...own });
  });
  const statistics = new Statistics(definition, engine, sources, badRows, status, host);
  if (groups) groups.lateRowRecorder = statistics.lateRowRecorder;
  if (saved) statistics.shortfalls = saved.shortfalls;
  return {
    ...context,
    engine,
    groups,
    sources,
    outputs,
    badRows,
    stats,
    statistics,
    alarm,
    metrics,
    folder,
    saved,
    files: opened,
  };
}

const PIPE_WARNING = "it cannot be read again, so all that it gives is taken as new rows";
const EMPTY_WARNING =
  "it is an empty file, and the rows of earlier runs do not come again; keep them with --output or >>, not >";

/** Undefined for each address, which is opened later since that takes a connection. */
function findInputs(context: RunContext): (FileSource | undefined)[][] {
  const { definition, options, host, registry } = context;
  for (const place of [...options.inputs.flat(), ...options.outputs]) {
    const missing = registry.missingPartError(place);
    if (missing) throw missing;
  }
  return options.inputs.map((places, index) =>
    places.map((place, at) => {
      if (isAddress(place)) return undefined;
      const follows = options.follow && at === places.length - 1;
      if (follows && isInRotation(place, options.checkpoint?.folder))
        return followedPath(place, undefined, host);
      const input = findInput(place, host);
      const sorts = options.sort && definition.sources[index].time === "event";
      if (sorts && options.checkpoint && !input.isFile) {
        throw new UsageError(
          `--sort with --checkpoint must be able to read ${input.name} again`,
          "Give a file.",
        );
      }
      return follows ? followInput(input, host) : fileSource(input);
    }),
  );
}

function protectedFiles({ options: { kafkaConfig }, host, registry }: RunContext): ProtectedFile[] {
  return [
    ...(host.programFiles?.() ?? []),
    ...(kafkaConfig ? [{ path: kafkaConfig, role: "the file of --kafka-config" }] : []),
    ...registry.connectors.flatMap((connector) => connector.settingFiles?.(kafkaConfig) ?? []),
  ];
}

function formatOf({ options, registry }: RunContext, path: string, file: ByteSink): WritableFormat {
  const isTerminal = path === STANDARD_STREAM && !!file.isTerminal;
  const format = registry.formats.outputFor(options.outputFormat, path, isTerminal);
  if (format.isAppendable === false && options.checkpoint && file.sync) {
    const hint = "Choose jsonl, csv or tsv.";
    throw new UsageError(`a ${format.names[0]} in ${path} cannot be resumed`, hint);
  }
  return format;
}
