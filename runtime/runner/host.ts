import type { MessagePort, Worker } from "node:worker_threads";
import type { GroupTask } from "./groups/group-thread.js";
import type { ProtectedFile, Timers } from "../connectors/connector.js";
import type { WorkerTask } from "./threads/worker.js";
import type { StandardStreams } from "../connectors/file/inputs.js";

/** In bytes. `machine` is the whole process against the machine's or the container's memory. */
export interface MemoryUse {
  readonly kind: "heap" | "machine";
  readonly used: number;
  readonly limit: number;
  /** If so, only the heap guard keeps the process alive, to report it. */
  readonly isExhausted?: boolean;
}

export type Signal = "SIGINT" | "SIGTERM";

/** The process around a run: all that it uses, apart from named files. Tests supply their own. */
export interface Host extends Timers, StandardStreams {
  writeError(text: string): void;
  isErrorTerminal?(): boolean;
  /** True if another program takes standard output, and may print it at any moment. */
  isOutputPiped?(): boolean;
  memory?(): MemoryUse[];
  /** Lets the process outlast a full heap until `memory` is first called. */
  guardHeap?(): void;
  /** Returns a way to stop listening, after which a signal ends the process. */
  onSignal?(listener: (signal: Signal) => void): () => void;
  /** The runner, and the files that it was built from. */
  programFiles?(): ProtectedFile[];
  processors(): number;
  /** How many threads the process has room for, counting the first. */
  threadsThatFit?(): number;
  /** Undefined if no thread may start. */
  startWorker(task: WorkerTask | GroupTask, transfer?: MessagePort[]): Worker | undefined;
}
