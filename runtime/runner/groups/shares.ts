import type { RunnableJob } from "../../engine/job/index.js";
import type { FormatRegistry } from "../../formats/registry.js";
import type { EpochReader } from "./epoch-reader.js";
import { type Command, GroupShare, type Report, type ShareSettings } from "./group-share.js";
import { GroupThread, type StartWorker } from "./group-thread.js";
import { addTallies } from "./tally.js";

export interface SharesRequest extends Omit<ShareSettings, "first" | "end"> {
  readonly definition: RunnableJob;
  readonly registry: FormatRegistry;
  readonly threads: number;
  readonly startWorker: StartWorker;
}

/** All the key groups, shared out evenly. The job's own thread has the first share. */
export class Shares {
  private reports: Report[] = [];

  private constructor(
    private readonly own: GroupShare,
    private readonly threads: readonly GroupThread[],
  ) {}

  static async start(request: SharesRequest): Promise<Shares> {
    const { definition, registry, groups, formats, decimal } = request;
    const count = Math.min(request.threads, groups);
    const [own, ...others] = Array.from({ length: count }, (_, at) => {
      const [first, end] = [at, at + 1].map((share) => Math.floor((share * groups) / count));
      return { first, end, groups, formats, decimal };
    });
    const starting = others.map((share) => GroupThread.start(share, request.startWorker));
    const share = new GroupShare(definition, registry, own);
    const threads = (await Promise.all(starting)).filter((thread) => thread !== undefined);
    if (threads.length === others.length) return new Shares(share, threads);
    for (const thread of threads) thread.close();
    return Shares.start({ ...request, threads: 1 });
  }

  /** This thread's, which can read any group's rows. */
  get readers(): readonly EpochReader[] {
    return this.own.readers;
  }

  /** Returns once this thread has done its share. */
  run(command: Command): void {
    for (const thread of this.threads) thread.send(command);
    this.reports = [this.own.run(command)];
  }

  /** The report of all groups on the last command, or undefined if a thread is still at work. */
  report(timeoutMs: number): Report | undefined {
    const { reports, threads } = this;
    while (reports.length <= threads.length) {
      const report = threads[reports.length - 1].report(timeoutMs);
      if (!report) return undefined;
      reports.push(report);
    }
    return {
      groups: reports.flatMap(({ groups }) => groups),
      tally: reports.map(({ tally }) => tally).reduce(addTallies),
    };
  }

  close(): void {
    for (const thread of this.threads) thread.close();
  }
}
