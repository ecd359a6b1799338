import { writeSnapshot } from "../../engine/snapshot/snapshot.js";
import type { OpenRun } from "../open-run.js";
import type { CheckpointFolder } from "./folder.js";
import { checkpointedArguments, type SavedRun } from "./saved-run.js";

/** Takes a run's checkpoints. The job must be between two turns. */
export class Checkpoints {
  dueAt: number;
  /** When the latest was taken, or found to be still current. */
  takenAt: number | undefined;
  #lastProgress: string | undefined;

  constructor(
    private readonly run: OpenRun,
    private readonly folder: CheckpointFolder,
    private readonly every: number,
  ) {
    const now = run.host.now();
    // With --follow the first is taken at once: only it can tell a later run which file was
    // rotated.
    this.dueAt = run.options.follow && !run.saved ? now : now + every;
    if (!run.saved) return;
    this.takenAt = now;
    this.#lastProgress = this.#progress(run.saved.finished, run.saved.outputs);
  }

  async take(finished = false): Promise<void> {
    const { definition, engine, outputs, badRows, host } = this.run;
    outputs.flush();
    outputs.requireReaders();
    badRows.flush();
    const progress = this.#progress(finished, outputs.unsent());
    if (progress !== this.#lastProgress) {
      const saved: SavedRun = {
        finished,
        arguments: checkpointedArguments(definition, this.run.options),
        sources: this.#sources(),
        outputs: await outputs.prepare(),
        badRows: badRows.save(),
        shortfalls: this.run.statistics.shortfalls,
      };
      await this.run.groups?.prepareSnapshot();
      this.folder.write((write) => writeSnapshot(definition, engine, write, saved));
      await outputs.commit();
      this.#notifySources(saved);
      this.#lastProgress = progress;
    }
    // Counted from its end, so that a slow checkpoint still leaves time for rows.
    this.takenAt = host.now();
    this.dueAt = this.takenAt + this.every;
  }

  #notifySources(saved: SavedRun): void {
    const { sources, options } = this.run;
    for (const [index, { cursor, lastInput }] of sources.entries()) {
      const { files, place } = saved.sources[cursor.source.name];
      // Until the last input's turn comes, the position is that of a file before it.
      if (place && files.length === options.inputs[index].length) lastInput.onCheckpoint?.(place);
    }
  }

  #sources(): SavedRun["sources"] {
    return Object.fromEntries(
      this.run.sources.map(({ cursor, save }) => [cursor.source.name, save()]),
    );
  }

  /** Differs after anything that can change state: a row, a watermark or a timer. */
  #progress(finished: boolean, outputs: SavedRun["outputs"]): string {
    const { engine, badRows } = this.run;
    return JSON.stringify([
      finished,
      this.#sources(),
      badRows.counts,
      engine.sources.map(({ state }) => `${state.rows} ${state.watermark}`),
      engine.guards.map((guard) => guard?.held?.time),
      engine.operators.map((one) => [one.rows, one.openWindows, one.nextProcessingTimer]),
      Object.values(outputs).map(({ unsent }) => unsent?.length),
    ]);
  }
}
