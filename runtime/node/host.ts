import type { ByteSink } from "./byte-sink.js";
import type { Input } from "./inputs.js";
import type { WorkerTask } from "./threads/worker.js";

/** What a run takes from the process around it, apart from named files. */
export interface Host {
  /** Epoch milliseconds. */
  now(): number;
  /** Calls back once; with no delay, as soon as pending input is seen. Returns a way to cancel. */
  setTimer(delay: number, callback: () => void): () => void;
  standardInput(): Input;
  standardOutput(): ByteSink;
  writeError(text: string): void;
  processors(): number;
  startWorker(task: WorkerTask): void;
}
