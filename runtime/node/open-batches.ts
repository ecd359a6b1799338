import type { SourceDefinition } from "../core/index.js";
import type { BadRow, InputFormat, ReaderOptions, RowReader } from "../input/row-reader.js";
import { DecodedBatches, type Batches } from "./batches.js";
import { FileSource } from "./byte-source.js";
import type { InputBuffer } from "./input-buffer.js";
import { formatOfName } from "./input-format.js";
import type { Input } from "./inputs.js";
import type { Encoding } from "./text/encodings.js";
import { ThreadedBatches, type Threads } from "./threads/threaded-batches.js";

/** How one source reads its inputs, and whom it tells what. */
export interface Reading {
  readonly source: SourceDefinition<unknown>;
  readonly format: InputFormat | undefined;
  readonly encoding: Encoding | undefined;
  readonly header: boolean;
  /** Serves one input after another. */
  readonly buffer: InputBuffer;
  readonly threads: Threads | undefined;
  readonly openReader: (options: ReaderOptions) => RowReader<unknown>;
  readonly onReadable: () => void;
  /** Called once the rows before it have been used. Reading goes on unless it throws. */
  readonly onBadRow: (inputName: string, badRow: BadRow) => void;
  /** Something for standard error that is no fault, such as a guessed encoding. */
  readonly onNote: (inputName: string, code: string, text: string) => void;
}

export function openBatches(input: Input, reading: Reading): Batches {
  const { source, buffer, header, threads, openReader, onBadRow } = reading;
  const bytes = input.open();
  bytes.onReadable(reading.onReadable);
  const format = reading.format ?? formatOfName(input.name);
  const own = new DecodedBatches(input.name, bytes, buffer, format, header, openReader, onBadRow);
  const isShared = threads && bytes instanceof FileSource && bytes.size >= threads.smallestFile;
  return isShared ? new ThreadedBatches(own, bytes, source, threads) : own;
}
