import { Clock } from "./clock.js";
import type { JobDefinition, Receiver, SourcePort, Wiring } from "./definition.js";
import type { Operator } from "./operator.js";

/** Runs one job. Every call returns after the results that it caused have been received. */
export class Engine {
  readonly clock: Clock;
  readonly sources: readonly SourcePort<unknown>[];
  readonly operators: readonly Operator[];
  private readonly wiring: Wiring;

  constructor(definition: JobDefinition, receivers: readonly Receiver<unknown>[], now: number) {
    this.clock = new Clock(now);
    this.wiring = definition.wire(this.clock, receivers);
    this.sources = this.wiring.sources;
    this.operators = this.wiring.operators;
  }

  advanceWatermark(source: number, watermark: number): void {
    if (this.sources[source].state.raise(watermark)) this.wiring.propagateWatermarks();
  }

  /** One input has ended while others go on: it no longer holds time back. */
  endSource(source: number): void {
    this.advanceWatermark(source, Infinity);
  }

  /** The clock never goes back. A timer for time t runs once it reads t + 1. */
  advanceClock(now: number): void {
    if (now > this.clock.now) this.clock.now = now;
    for (const operator of this.operators) operator.runProcessingTimers();
  }

  /** When `advanceClock` next has work to do, or Infinity. */
  get nextWakeUp(): number {
    return Math.min(...this.operators.map((operator) => operator.nextProcessingTimer)) + 1;
  }

  /** All input has ended. */
  end(): void {
    for (const source of this.sources) source.state.raise(Infinity);
    for (const operator of this.operators) operator.finish();
  }
}
