import type { LateRowRecorder } from "../statistics/lateness.js";

/** Past this many, holding reports back would cost more memory than their order is worth. */
const MAX_REPORTS = 10_000;

/** What reading an epoch's rows has to report, but only once the key groups have got that far. */
export class Postponed {
  /** How to record a late row, each from a step on. Many rows in a row tend to share one. */
  private recorders: { readonly step: number; readonly record: LateRowRecorder }[] = [];
  private current = 0;
  private reports: { readonly step: number; readonly run: () => void }[] = [];

  /** It runs unless the job fails before this step. */
  add(step: number, run: () => void): void {
    if (this.reports.push({ step, run }) > MAX_REPORTS) this.runUpTo(Infinity);
  }

  runUpTo(last: number): void {
    for (const { step, run } of this.reports.splice(0)) if (step <= last) run();
  }

  expectLateRow(step: number, record: LateRowRecorder): void {
    if (this.recorders.at(-1)?.record !== record) this.recorders.push({ step, record });
  }

  /** Late rows must come in the order of their steps. */
  recordLateRow(step: number, time: number): void {
    const { recorders } = this;
    while (this.current + 1 < recorders.length && recorders[this.current + 1].step <= step)
      this.current++;
    recorders.at(this.current)?.record(time);
  }

  clear(): void {
    this.recorders = [];
    this.current = 0;
  }
}
