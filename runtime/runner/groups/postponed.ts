/** Past this many, holding reports back would cost more memory than their order is worth. */
const MAX_REPORTS = 10_000;

/** What reading an epoch's rows has to report, but only once the key groups have got that far. */
export class Postponed {
  /** By step, for the rows behind the watermark: what to do if the row turns out to be late. */
  readonly lateRows = new Map<number, (time: number) => void>();
  private reports: { readonly step: number; readonly run: () => void }[] = [];

  /** It runs unless the job fails before this step. */
  add(step: number, run: () => void): void {
    if (this.reports.push({ step, run }) > MAX_REPORTS) this.runUpTo(Infinity);
  }

  runUpTo(last: number): void {
    for (const { step, run } of this.reports.splice(0)) if (step <= last) run();
  }

  clear(): void {
    this.lateRows.clear();
  }
}
