import { Engine, type JobDefinition } from "../../runtime/index.js";
import { loadJob } from "./load-job.js";

export type Row = Record<string, unknown>;

/** Drives a job's generated code by hand. Times are plain numbers, and the clock starts at 0. */
export class JobDriver {
  readonly engine: Engine;
  private readonly received: Row[][];

  constructor(readonly definition: JobDefinition) {
    this.received = definition.outputs.map(() => []);
    const receivers = this.received.map((rows) => (row: unknown) => void rows.push(row as Row));
    this.engine = new Engine(definition, receivers, 0);
  }

  /** Sends rows to the first source. */
  send(...rows: Row[]) {
    return this.sendTo(this.definition.sources[0].name, ...rows);
  }

  sendTo(source: string, ...rows: Row[]) {
    const port = this.engine.sources[indexOf(this.definition.sources, source)];
    for (const row of rows) port.push(row);
    return this;
  }

  watermark(time: number, source = this.definition.sources[0].name) {
    this.engine.advanceWatermark(indexOf(this.definition.sources, source), time);
    return this;
  }

  clock(now: number) {
    this.engine.advanceClock(now);
    return this;
  }

  end() {
    this.engine.end();
    return this;
  }

  /** An output's rows since they were last taken. */
  take(output = this.definition.outputs[0].name) {
    return this.received[indexOf(this.definition.outputs, output)].splice(0);
  }
}

export function startJob(text: string, options?: Parameters<typeof loadJob>[1]) {
  return new JobDriver(loadJob(text, options).definition);
}

function indexOf(parts: readonly { name: string }[], name: string) {
  const index = parts.findIndex((part) => part.name === name);
  if (index < 0) throw new Error(`The job has nothing called ${name}`);
  return index;
}
