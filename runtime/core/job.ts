import type { JobDefinition, Receiver } from "./definition.js";
import { Engine } from "./engine.js";

/** One function for each output. */
export type Receivers<Outputs> = { readonly [Name in keyof Outputs]: Receiver<Outputs[Name]> };

export interface JobOptions {
  /** Where the processing-time clock starts, in epoch milliseconds. The default is now. */
  readonly now?: number;
}

/** A job inside another program. Each call returns after the results that it caused. */
export class Job<Inputs> {
  private readonly engine: Engine;
  private readonly sourceIndexes: ReadonlyMap<unknown, number>;

  constructor(definition: JobDefinition, receivers: object, options: JobOptions = {}) {
    const inOrder = definition.outputs.map(({ name }): Receiver<unknown> => {
      const receiver = (receivers as Record<string, Receiver<unknown>>)[name];
      return (row) => receiver(row);
    });
    this.engine = new Engine(definition, inOrder, options.now ?? Date.now());
    this.sourceIndexes = new Map(definition.sources.map(({ name }, index) => [name, index]));
  }

  push<Name extends keyof Inputs>(source: Name, row: Inputs[Name]): void {
    this.engine.sources[this.indexOf(source)].push(row);
  }

  advanceWatermark(source: keyof Inputs, watermark: number): void {
    this.engine.advanceWatermark(this.indexOf(source), watermark);
  }

  advanceClock(now: number): void {
    this.engine.advanceClock(now);
  }

  end(): void {
    this.engine.end();
  }

  private indexOf(source: keyof Inputs): number {
    const index = this.sourceIndexes.get(source);
    if (index === undefined) throw new TypeError(`the job has no source "${String(source)}"`);
    return index;
  }
}
