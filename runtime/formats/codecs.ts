// Joins a job to its readers and writers, which the compiler puts in a module of their own.
import type { SourceReaders } from "../engine/batch/row-reader.js";
import type { RowWriters } from "../engine/batch/row-writer.js";
import type { JobDefinition, Partitioning, RunnableJob } from "../engine/job/definition.js";

/** In the order of the job's sources and outputs. */
export interface Codecs {
  readonly readers: readonly SourceReaders<unknown>[];
  readonly writers: readonly RowWriters<never>[];
  readonly partitioning?: Partitioning;
}

export function withCodecs(
  definition: JobDefinition,
  { readers, writers, ...rest }: Codecs,
): RunnableJob {
  return {
    ...definition,
    ...rest,
    sources: definition.sources.map((source, at) => ({ ...source, readers: readers[at] })),
    outputs: definition.outputs.map((output, at) => ({ ...output, writers: writers[at] })),
  };
}
