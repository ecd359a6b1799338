import type { MessagePort, Worker } from "node:worker_threads";
import { type GroupTask, serveGroups } from "../groups/group-thread.js";
import type { RunnableJob } from "../../engine/job/index.js";
import { loadWorkerThreads } from "../../connectors/builtins.js";
import { ChunkDecoder, type SharedFile } from "./chunk-decoder.js";
import { ChunkRing } from "./chunk-ring.js";
import { FormatRegistry } from "../../formats/registry.js";

/** Set in a worker's environment, so that an ordinary start need not load `worker_threads`. */
const WORKER_MARK = "WDSL_WORKER_THREAD";

export interface WorkerTask {
  readonly source: string;
  readonly file: SharedFile;
  readonly memory: SharedArrayBuffer;
  readonly lastChunk: number;
  readonly coder: number;
}

/** Runs the runner's own file again, as a thread that decodes a file or runs key groups. */
export function startWorker(
  task: WorkerTask | GroupTask,
  transferList: MessagePort[] = [],
): Worker | undefined {
  const env = { ...process.env, [WORKER_MARK]: "1" };
  try {
    const { Worker } = loadWorkerThreads();
    const worker = new Worker(new URL(import.meta.url), { workerData: task, env, transferList });
    // A decoder that fails does no harm: the job's thread decodes whatever is left.
    worker.on("error", () => {}).unref();
    return worker;
  } catch {
    // Node's permission model may forbid threads.
    return undefined;
  }
}

export function isWorker(): boolean {
  return process.env[WORKER_MARK] !== undefined && !loadWorkerThreads().isMainThread;
}

export function runWorker(definition: RunnableJob, formats: FormatRegistry): void {
  const task = loadWorkerThreads().workerData as WorkerTask | GroupTask;
  if ("share" in task) return serveGroups(definition, formats, task);
  const { source, file, memory, lastChunk, coder } = task;
  const ring = new ChunkRing(memory, lastChunk);
  const [{ readers }] = definition.sources.filter(({ name }) => name === source);
  const decoder = new ChunkDecoder(formats.bind(readers), file, ring, coder);
  for (let chunk = ring.awaitClaim(); chunk !== undefined; chunk = ring.awaitClaim()) {
    decoder.decode(chunk);
  }
}
