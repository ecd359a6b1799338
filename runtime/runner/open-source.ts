import type { Engine, ReadableSource } from "../engine/job/index.js";
import { MarksOfFiles } from "../formats/decoding/decimal-marks.js";
import type { ReaderOptions } from "../engine/batch/row-reader.js";
import type { BadRows } from "./statistics/bad-rows.js";
import type { RunnerOptions } from "./arguments.js";
import { checkHead } from "../connectors/file/check-head.js";
import type { SavedSource } from "./checkpoint/saved-run.js";
import { Cursor } from "./cursor.js";
import { InputBuffer } from "../connectors/file/input-buffer.js";
import type { FileContext } from "../connectors/file/open-batches.js";
import type { KeyGroups } from "./groups/key-groups.js";
import { SortedBatches } from "./sort/sorted-batches.js";
import { SourceInputs } from "./source-inputs.js";
import type { Source } from "../connectors/source.js";
import type { FileSource } from "../connectors/file/file-source.js";
import { type Threads, ThreadedBatches } from "./threads/threaded-batches.js";

export interface OpenSource {
  readonly cursor: Cursor;
  readonly inputs: SourceInputs;
  /** Only the last input can be endless, and so have partitions. */
  readonly lastInput: Source<never>;
  readonly save: () => SavedSource;
  /** For each file after the first, a step that throws if its head would stop the run. */
  readonly headChecks: readonly (() => Promise<void>)[];
}

export interface SourceRequest extends Pick<FileContext, "formats" | "onReadable" | "onWarning"> {
  readonly threads: Threads | undefined;
  readonly source: ReadableSource<unknown>;
  readonly index: number;
  readonly engine: Engine;
  readonly groups: KeyGroups | undefined;
  readonly options: RunnerOptions;
  readonly badRows: BadRows;
  readonly saved: SavedSource | undefined;
}

/** Joins one source to its inputs. None is opened before its turn. */
export function openSource(files: readonly FileSource[], request: SourceRequest): OpenSource {
  const { index, engine, groups, options, formats, badRows, onReadable, onWarning, saved } =
    request;
  const { source, threads } = withReaderOptions(request);
  const [port, guard] = [engine.sources[index], engine.guards[index]];
  const sorts = options.sort && source.time === "event";
  // Sorting reads all its input again, and so meets the bad rows that were set aside before.
  const knownBadRows = saved?.sorted?.badRows ?? 0;
  let metBadRows = 0;
  const context: FileContext = {
    source,
    formats,
    format: options.format,
    encoding: options.encoding,
    header: options.header,
    buffer: new InputBuffer(),
    parallelize: (own, file) =>
      threads && file.size >= threads.minFileBytes
        ? new ThreadedBatches(own, file, source, threads)
        : own,
    inferred: { times: {}, marks: new MarksOfFiles() },
    openReader: (readerOptions) => {
      const reader = source.readers.open(readerOptions);
      if (!sorts) port.attach(reader);
      return reader;
    },
    timeOf: (row) => port.timeOf?.(row),
    onReadable,
    onBadRow: (file, badRow) => {
      if (++metBadRows <= knownBadRows && !badRow.fatal) return;
      const report = (): void => badRows.add(index, file, badRow);
      if (groups && !badRows.stopsAt(badRow)) groups.inOrder(report);
      else report();
    },
    onWarning,
  };
  const opened = saved?.files ?? [];
  const first = sorts ? 0 : opened.length - 1;
  const start = options.checkpoint && { files: opened, first, place: saved?.place };
  const inputs = new SourceInputs(files, context, start);
  if (guard) {
    guard.onLoneRow = ({ origin }, cause): void => {
      const { file = "", line = 0, fields = "" } = origin ?? {};
      badRows.add(index, file, { line, cause, raw: fields, fatal: false });
    };
  }
  const sortRequest = { source: request.source, port, inputs, onReadable };
  const sorted = sorts
    ? new SortedBatches({ ...sortRequest, skip: saved?.sorted?.rows })
    : undefined;
  const unopened = [sorted];
  const cursor = new Cursor(
    source,
    port,
    guard,
    sorted ? { openNext: () => unopened.pop() } : inputs,
    files.every(({ isFile }) => isFile),
    groups,
    index,
  );
  if (saved?.ended) cursor.end();
  const save = (): SavedSource => {
    const { used, hasEnded: ended } = cursor;
    if (!sorted) return { ...inputs.save(used), ended };
    const progress = {
      rows: sorted.positionAfter(used),
      badRows: Math.max(metBadRows, knownBadRows),
    };
    return { files: inputs.save(0).files, sorted: progress, ended };
  };
  const onBadHead: FileContext["onBadRow"] = (file, badRow) => {
    if (badRow.fatal || options.badRows === undefined) badRows.add(index, file, badRow);
  };
  const headChecks = files
    .slice(1)
    .filter(({ isFile }) => isFile)
    .map((file) => () => checkHead(file, { ...context, onBadRow: onBadHead }));
  return { cursor, inputs, lastInput: files[files.length - 1], save, headChecks };
}

/**
 * Gives `--delimiter`, `--decimal` and the time's column to every reader of the source, on any
 * thread.
 */
function withReaderOptions(request: SourceRequest): Pick<SourceRequest, "source" | "threads"> {
  const { source, threads, options } = request;
  const { timeColumn } = request.engine.sources[request.index];
  const readers = request.formats.bind(source.readers);
  const complete = (given: ReaderOptions): ReaderOptions => ({
    ...given,
    ...options.dialect,
    timeColumn,
  });
  return {
    source: {
      ...source,
      readers: { ...readers, open: (given) => readers.open(complete(given)) },
    },
    threads: threads && {
      ...threads,
      start: (task) =>
        threads.start({ ...task, file: { ...task.file, options: complete(task.file.options) } }),
    },
  };
}
