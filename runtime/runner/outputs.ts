import { FileSink } from "../connectors/file/file-sink.js";
import type { Sink } from "../connectors/sink.js";
import type { Receiver, WritableOutput } from "../engine/job/index.js";
import { rowSchemaOf } from "../engine/job/row-type.js";
import type { RowType } from "../formats/format.js";
import { OutputsClosed, RunFailure } from "../errors/failures.js";
import type { SavedOutput } from "./checkpoint/saved-run.js";

/** All of a job's outputs. The run goes on for as long as one of them is being read. */
export class Outputs {
  readonly receivers: readonly Receiver<unknown>[];
  /** An output with no sink drops its rows. */
  private readonly outputs: readonly { readonly name: string; sink: Sink | undefined }[];

  constructor(definitions: readonly { readonly name: string }[]) {
    this.outputs = definitions.map(({ name }) => ({ name, sink: undefined }));
    this.receivers = this.outputs.map((output) => (row) => output.sink?.write(row));
  }

  connect(index: number, sink: Sink): void {
    this.outputs[index].sink = sink;
    if (sink instanceof FileSink) sink.onReaderLeft = (): void => this.stopIfUnread();
  }

  /** By output. Undefined where its rows go to an address, or are dropped. */
  get fileSinks(): (FileSink | undefined)[] {
    return this.outputs.map(({ sink }) => (sink instanceof FileSink ? sink : undefined));
  }

  flush(): void {
    for (const { sink } of this.outputs) sink?.flush?.(false);
  }

  /** Undefined if every output can take more. */
  whenReady(): Promise<unknown> | undefined {
    let waits: Promise<void>[] | undefined;
    for (const { sink } of this.outputs) {
      const wait = sink?.whenReady?.();
      if (wait) (waits ??= []).push(wait);
    }
    return waits && Promise.all(waits);
  }

  /** True if a blocked pipe has many rows waiting for it. */
  get isBacklogged(): boolean {
    return this.outputs.some(({ sink }) => sink instanceof FileSink && sink.isBacklogged);
  }

  get wantsCheckpoint(): boolean {
    return this.outputs.some(({ sink }) => sink?.wantsCheckpoint);
  }

  /** Throws if a pipe's reader has left, since a checkpoint would count its dropped rows as sent. */
  requireReaders(): void {
    const unread = this.outputs.find(({ sink }) => hasReaderLeft(sink));
    if (!unread) return;
    this.stopIfUnread();
    const hint = "Run the job again, and it goes on from its last checkpoint.";
    throw new RunFailure(`output ${unread.name}`, "write-failed", "its reader has left", "", hint);
  }

  /** By output, the rows that its pipe has not taken. */
  unsent(): Record<string, SavedOutput> {
    return Object.fromEntries(
      this.outputs.map(({ name, sink }) => [
        name,
        { unsent: sink instanceof FileSink ? sink.unsent : undefined },
      ]),
    );
  }

  /** Prepares every sink for a checkpoint, and gives what that is to hold of each. */
  async prepare(): Promise<Record<string, SavedOutput>> {
    const saved: [string, SavedOutput][] = [];
    for (const { name, sink } of this.outputs) {
      // The runner reads a file's state itself, to verify and cut the file before it resumes.
      const isFile = sink instanceof FileSink;
      saved.push([name, isFile ? sink.prepare() : { prepared: await sink?.prepare?.() }]);
    }
    return Object.fromEntries(saved);
  }

  async commit(): Promise<void> {
    for (const { sink } of this.outputs) await sink?.commit?.();
  }

  /** Writes what is left and returns the failures, so that one output cannot harm another. */
  finish(): unknown[] {
    return this.outputs.flatMap(({ sink }) => {
      try {
        sink?.flush?.(true);
        return [];
      } catch (error) {
        return [error];
      }
    });
  }

  /** Returns the failures. */
  async close(): Promise<unknown[]> {
    const failures: unknown[] = [];
    for (const output of this.outputs) {
      const { sink } = output;
      output.sink = undefined;
      try {
        await sink?.close();
      } catch (error) {
        failures.push(error);
      }
    }
    return failures;
  }

  private stopIfUnread(): void {
    if (this.outputs.every(({ sink }) => !sink || hasReaderLeft(sink))) throw new OutputsClosed();
  }
}

export function rowTypeOf(output: WritableOutput<never>): RowType {
  return { schema: rowSchemaOf(output), writers: output.writers };
}

function hasReaderLeft(sink: Sink | undefined): boolean {
  return sink instanceof FileSink && sink.hasReaderLeft;
}
