// What a generated module tells its host (the runner, a test, an embedding program) about itself.
import type { RowMaker, SourceReaders } from "../batch/row-reader.js";
import type { RowWriters } from "../batch/row-writer.js";
import type { BatchPlacer } from "./batch-placer.js";
import type { Clock } from "./clock.js";
import type { Operator } from "./operator.js";
import type { Topology } from "./topology.js";
import type { SourceState } from "./source-state.js";

export interface SourceDefinition<Row> {
  readonly name: string;
  readonly time: "event" | "processing" | "none";
  readonly idleAfter?: number;
  readonly maxAhead?: number;
  /** The type of its rows, as the job spells it. A module of an earlier release has `readers` instead. */
  readonly row?: string;
  readonly readers?: SourceReaders<Row>;
}

export interface OutputDefinition<Row> {
  readonly name: string;
  /** The type of its rows, as the job spells it. A module of an earlier release has `writers` instead. */
  readonly row?: string;
  readonly writers?: RowWriters<Row>;
}

/** One source of a running job. */
export interface SourcePort<Row> {
  readonly state: SourceState;
  /** Sends a row through the job, then raises the watermark. */
  push(row: Row): void;
  /** Like `push`, for the row that an attached reader has just built. Its key ids are known. */
  pushRead(row: Row): void;
  /** A faster way in for an attached reader's rows, where the job has one. */
  readonly placer?: Pick<BatchPlacer<Row>, "push" | "backoff">;
  /** Ignored. Modules of earlier releases set it. */
  readonly runs?: unknown;
  /** A row's event time. Absent on sources that have none. */
  timeOf?(row: Row): number;
  /** The batch's column for the event time, if that is a plain field. Reading it builds no row. */
  readonly timeColumn?: number;
  /** Makes a reader hand its keys to this job's key tables, which saves a look-up per row. */
  attach(reader: RowMaker<Row>): void;
}

/** A running job's parts. */
export interface Wiring {
  /** In the order of `JobDefinition.sources`. */
  readonly sources: readonly SourcePort<unknown>[];
  /** Each comes after all that feed it. */
  readonly operators: readonly Operator[];
  /** Says which stage takes rows from which, so that a host can count the rows between them. */
  readonly routes: Topology;
  /** Passes the sources' watermarks on to the operators. */
  propagateWatermarks(): void;
}

/** Receives an output's rows. The row is the receiver's to keep. */
export type Receiver<Row> = (row: Row) => void;

export interface JobDefinition {
  /** The job's file name, without folders. */
  readonly name: string;
  readonly sources: readonly SourceDefinition<unknown>[];
  readonly outputs: readonly OutputDefinition<never>[];
  /** `receivers` are in the order of `outputs`. */
  wire(clock: Clock, receivers: readonly Receiver<unknown>[]): Wiring;
}

export type ReadableSource<Row> = SourceDefinition<Row> & { readonly readers: SourceReaders<Row> };
export type WritableOutput<Row> = OutputDefinition<Row> & { readonly writers: RowWriters<Row> };

/**
 * The parts of a window's key that are fields of the sources. `part` is the index among all the
 * key's parts, and `fields` has the field's path in each source.
 */
export type PartitionKey = readonly {
  readonly part: number;
  readonly fields: readonly (readonly string[])[];
}[];

/** How a job's first window can be split into key groups. */
export interface Partitioning {
  readonly key: PartitionKey;
  /** True if only `--key-groups` may split it. */
  readonly isOnRequest?: boolean;
  /** Present if further windows follow: the types of the rows that leave the first. */
  readonly passesOn?: { readonly results: string; readonly lateRows?: string };
}

/** A job that can also turn bytes into its rows, and its results into bytes. */
export interface RunnableJob extends JobDefinition {
  readonly sources: readonly ReadableSource<unknown>[];
  readonly outputs: readonly WritableOutput<never>[];
  /** Present if the runner may split the job into key groups. */
  readonly partitioning?: Partitioning;
}
