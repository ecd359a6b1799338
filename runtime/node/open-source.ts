import type { Engine, SourceDefinition } from "../core/index.js";
import type { ReaderOptions } from "../input/row-reader.js";
import type { BadRows } from "./account/bad-rows.js";
import type { Call } from "./arguments.js";
import { Cursor } from "./cursor.js";
import { InputBuffer } from "./input-buffer.js";
import type { Input } from "./inputs.js";
import type { Reading } from "./open-batches.js";
import { SortedBatches } from "./sort/sorted-batches.js";
import { SourceInputs } from "./source-inputs.js";

export interface OpenSource {
  readonly cursor: Cursor;
  readonly inputs: SourceInputs;
}

export interface SourceSetting extends Pick<Reading, "threads" | "onReadable" | "onNote"> {
  readonly source: SourceDefinition<unknown>;
  readonly index: number;
  readonly engine: Engine;
  readonly call: Call;
  readonly badRows: BadRows;
}

/** Joins one source to its inputs. None is opened before its turn. */
export function openSource(files: readonly Input[], setting: SourceSetting): OpenSource {
  const { index, engine, call, badRows, onReadable, onNote } = setting;
  const { source, threads } = inDialect(setting);
  const [port, guard] = [engine.sources[index], engine.guards[index]];
  const sorts = call.sort && source.time === "event";
  const inputs = new SourceInputs(files, {
    source,
    format: call.format,
    encoding: call.encoding,
    header: call.header,
    buffer: new InputBuffer(),
    threads,
    openReader: (options) => {
      const reader = source.readers.open(options);
      if (!sorts) port.attach(reader);
      return reader;
    },
    onReadable,
    onBadRow: (file, badRow) => badRows.add(index, file, badRow),
    onNote,
  });
  if (guard) {
    guard.onLoneRow = ({ origin }, cause): void => {
      const { file = "", line = 0, fields = "" } = origin ?? {};
      badRows.add(index, file, { line, cause, raw: fields, fatal: false });
    };
  }
  const sorted = sorts
    ? [new SortedBatches({ source: setting.source, port, openNext: inputs.openNext })]
    : [];
  const openNext = sorts ? (): SortedBatches | undefined => sorted.pop() : inputs.openNext;
  return { cursor: new Cursor(source, port, guard, openNext), inputs };
}

/** Gives `--delimiter` and `--decimal` to every reader of the source, on any thread. */
function inDialect({ source, threads, call }: SourceSetting): Pick<Reading, "source" | "threads"> {
  const { readers } = source;
  const complete = (options: ReaderOptions): ReaderOptions => ({ ...options, ...call.dialect });
  return {
    source: {
      ...source,
      readers: { ...readers, open: (options) => readers.open(complete(options)) },
    },
    threads: threads && {
      ...threads,
      start: (task) =>
        threads.start({ ...task, file: { ...task.file, options: complete(task.file.options) } }),
    },
  };
}
