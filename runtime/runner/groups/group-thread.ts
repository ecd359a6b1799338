// A share of the key groups on a thread of its own: the worker's side, and the job's side.
import type { MessagePort, Worker } from "node:worker_threads";
import { loadWorkerThreads } from "../../connectors/builtins.js";
import type { RunnableJob } from "../../engine/job/index.js";
import type { FormatRegistry } from "../../formats/registry.js";
import { type Command, GroupShare, type Report, type ShareSettings } from "./group-share.js";

export interface GroupTask {
  readonly share: ShareSettings;
  readonly port: MessagePort;
  /** Counts the reports, so that the job's thread can wait for one without its event loop. */
  readonly reports: Int32Array;
}

export function serveGroups(
  definition: RunnableJob,
  formats: FormatRegistry,
  task: GroupTask,
): void {
  const { port, reports } = task;
  const share = new GroupShare(definition, formats, task.share);
  port.on("message", (command: Command) => {
    port.postMessage(share.run(command));
    Atomics.add(reports, 0, 1);
    Atomics.notify(reports, 0);
  });
  loadWorkerThreads().parentPort?.postMessage("ready");
}

export type StartWorker = (task: GroupTask, transfer: MessagePort[]) => Worker | undefined;

export class GroupThread {
  private commands = 0;
  private failure: { readonly error: unknown } | undefined;

  private constructor(
    private readonly share: ShareSettings,
    private readonly worker: Worker,
    private readonly port: MessagePort,
    private readonly reports: Int32Array,
  ) {
    worker.on("error", (error) => (this.failure = { error }));
  }

  /** Undefined if the thread cannot start, as under Node's permission model. */
  static async start(share: ShareSettings, start: StartWorker): Promise<GroupThread | undefined> {
    const { port1, port2 } = new (loadWorkerThreads().MessageChannel)();
    const reports = new Int32Array(new SharedArrayBuffer(4));
    const worker = start({ share, port: port2, reports }, [port2]);
    if (!worker) return undefined;
    const thread = new GroupThread(share, worker, port1, reports);
    return new Promise((resolve) => {
      worker.ref();
      worker.once("message", () => resolve(thread)).once("exit", () => resolve(undefined));
    });
  }

  send(command: Command): void {
    this.commands++;
    // Copying entries to a thread is slow, so it gets only those of its own groups.
    const { first, end } = this.share;
    const isOwn = (group: number): boolean => group >= first && group < end;
    const entries =
      "entries" in command && command.entries.map((all, at) => (isOwn(at) ? all : []));
    this.port.postMessage(entries ? { ...command, entries } : command);
  }

  /** Undefined if there is none in time. Only the event loop can learn that the thread has died. */
  report(timeoutMs: number): Report | undefined {
    if (this.failure) throw this.failure.error;
    if (Atomics.wait(this.reports, 0, this.commands - 1, timeoutMs) === "timed-out")
      return undefined;
    return loadWorkerThreads().receiveMessageOnPort(this.port)?.message as Report;
  }

  close(): void {
    this.port.close();
    this.worker.unref();
    void this.worker.terminate();
  }
}
