import type { FileSink } from "../../connectors/file/file-sink.js";
import type { Engine, Partitioning, RunnableJob } from "../../engine/job/index.js";
import { Pause } from "../../engine/job/pause.js";
import type { Snapshot } from "../../engine/snapshot/snapshot.js";
import type { SavedEntry } from "../../engine/state/saved-state.js";
import type { WindowOperator } from "../../engine/windows/window-operator.js";
import type { DescribedRow } from "../cursor.js";
import type { Host } from "../host.js";
import type { LateRowRecorder } from "../statistics/lateness.js";
import { savedKeysIn } from "./deal-entries.js";
import { Epochs } from "./epochs.js";
import { GroupedWindow } from "./grouped-window.js";
import type { Router } from "./router.js";
import { Shares, type SharesRequest } from "./shares.js";
import { isWorthSplitting, USUAL_GROUPS } from "./split-policy.js";

export interface KeyGroupsRequest extends Pick<
  SharesRequest,
  "registry" | "threads" | "formats" | "decimal"
> {
  readonly definition: RunnableJob;
  readonly engine: Engine;
  readonly partitioning: Partitioning;
  readonly host: Host;
  readonly inputBytes: number;
  /** By output. */
  readonly sinks: readonly (FileSink | undefined)[];
  /** From `--key-groups`. The job is then split before its first row. */
  readonly groups: number | undefined;
}

/**
 * Splits a job by key, as Flink's `keyBy` does, once that pays. Each key group is an instance of the
 * job. It handles many rows in one go, while its state is in the cache, and on any thread.
 */
export class KeyGroups {
  /** Gives the way to record the row in hand, should it turn out to be late. */
  lateRowRecorder: (() => LateRowRecorder) | undefined;
  private epochs: Epochs | undefined;
  private shares: Shares | undefined;
  private readonly window: WindowOperator<unknown>;

  constructor(private readonly request: KeyGroupsRequest) {
    this.window = request.engine.operators[0] as WindowOperator<unknown>;
  }

  get isSplit(): boolean {
    return this.epochs !== undefined;
  }

  /** Takes the rows in the job's place, once it has been split. */
  get router(): Router | undefined {
    return this.epochs?.router;
  }

  get failedRow(): DescribedRow | undefined {
    return this.epochs?.failedRow;
  }

  /** Whether to `split` now. A run that resumes gives the snapshot that it will restore. */
  isDue(snapshot?: Snapshot): boolean {
    const { groups, threads, inputBytes, engine } = this.request;
    if (this.epochs || groups !== undefined) return !this.epochs;
    if (this.request.partitioning.isOnRequest) return false;
    const rows = engine.sources.reduce((sum, { state }) => sum + state.rows, 0);
    const keys = snapshot ? savedKeysIn(snapshot) : this.window.keys.size;
    return isWorthSplitting({ threads, inputBytes, rows, keys }, this.window);
  }

  /** Moves the window's state to the groups. The job must be between two rows. */
  async split(): Promise<void> {
    const { request, window } = this;
    const groups = request.groups ?? USUAL_GROUPS;
    const startWorker = request.host.startWorker.bind(request.host);
    const shares = (this.shares = await Shares.start({ ...request, groups, startWorker }));
    const epochs = (this.epochs = new Epochs({ ...request, groups, shares }));
    epochs.router.onRowBehind = (): void => {
      const record = this.lateRowRecorder?.();
      if (record) epochs.postponed.expectLateRow(epochs.steps - 1, record);
    };
    const entries: SavedEntry[] = [];
    window.snapshot((entry) => entries.push(entry));
    epochs.restore(window.progress, entries);
    request.engine.replaceWindow(new GroupedWindow(window, epochs));
    await this.settle();
  }

  /** Runs a report on the input, unless the job fails on one of the rows that came before it. */
  inOrder(report: () => void): void {
    const { epochs } = this;
    if (epochs && epochs.steps > 0) epochs.postponed.add(epochs.steps, report);
    else report();
  }

  /** Has all the rows so far handled. After a `Pause`, `Engine.catchUp` does the rest. */
  flush(): void {
    this.epochs?.flush();
  }

  /** As `flush`, but it waits through the pauses. False if it has failed before, or must give up. */
  async settle(mayGoOn = async (): Promise<boolean> => true): Promise<boolean> {
    if (this.epochs?.isBroken) return false;
    do {
      try {
        this.flush();
        return true;
      } catch (error) {
        if (!(error instanceof Pause)) throw error;
      }
      await new Promise<void>((resolve) => this.request.host.setTimer(0, resolve));
    } while (await mayGoOn());
    return false;
  }

  /** Must come just before a snapshot is written. */
  async prepareSnapshot(): Promise<void> {
    this.epochs?.prepareSave();
    await this.settle();
  }

  close(): void {
    this.shares?.close();
  }
}
