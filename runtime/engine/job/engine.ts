import { AheadGuard } from "./ahead-guard.js";
import { Clock } from "./clock.js";
import type { JobDefinition, Receiver, SourcePort } from "./definition.js";
import { type IdleGroup, idleGroupsOf } from "./idle-group.js";
import type { Operator } from "./operator.js";
import { replaceFirstWindow, type Topology } from "./topology.js";

/** Runs one job. Every call returns after the results that it caused have been received. */
export class Engine {
  readonly clock: Clock;
  readonly sources: readonly SourcePort<unknown>[];
  operators: readonly Operator[];
  readonly routes: Topology;
  /** One entry for each source, which is undefined unless the source has `maxAhead`. */
  readonly guards: readonly (AheadGuard | undefined)[];
  private readonly idleGroups: readonly IdleGroup[];
  private propagateWatermarks: () => void;

  constructor(definition: JobDefinition, receivers: readonly Receiver<unknown>[], now: number) {
    this.clock = new Clock(now);
    const wiring = definition.wire(this.clock, receivers);
    this.sources = wiring.sources;
    this.operators = wiring.operators;
    this.routes = wiring.routes;
    this.propagateWatermarks = wiring.propagateWatermarks.bind(wiring);
    this.guards = definition.sources.map(({ maxAhead }, at) =>
      maxAhead === undefined ? undefined : new AheadGuard(this.sources[at], maxAhead),
    );
    this.idleGroups = idleGroupsOf(definition, this);
  }

  /** The successor to the first window must pass the watermarks on to the others. No row may be pushed here afterwards. */
  replaceWindow(successor: Operator): void {
    this.operators = [successor, ...this.operators.slice(1)];
    replaceFirstWindow(this.routes, successor);
    this.propagateWatermarks = (): void =>
      successor.advanceWatermark(Math.min(...this.sources.map(({ state }) => state.watermark)));
  }

  /** The job may keep the row, so the caller must not change or reuse it. */
  push(source: number, row: unknown): void {
    (this.guards[source] ?? this.sources[source]).push(row);
  }

  advanceWatermark(source: number, watermark: number): void {
    this.guards[source]?.reach(watermark);
    if (this.sources[source].state.raise(watermark)) this.propagateWatermarks();
  }

  /** One input has ended while others go on: it no longer holds time back. */
  endSource(source: number): void {
    this.advanceWatermark(source, Infinity);
  }

  /**
   * A `Pause` interrupts a long series of firings. This fires the rest, also if the pause was in the
   * run that took the snapshot. A call to `endSource` or `end` that was paused must then be repeated.
   */
  catchUp(): void {
    for (const guard of this.guards) if (guard) guard.releasing = undefined;
    this.propagateWatermarks();
  }

  /** The clock never goes back. A timer for time t runs once it reads t + 1. */
  advanceClock(now: number): void {
    if (now > this.clock.now) this.clock.now = now;
    for (const operator of this.operators) operator.runProcessingTimers();
  }

  /** Applies `idleAfter`. The host must first bring each source's `quietSince` up to date. */
  passIdleSources(): void {
    for (const group of this.idleGroups) group.update();
  }

  /** When `advanceClock` or `passIdleSources` next has work to do, or Infinity. */
  get nextWakeUp(): number {
    let time = Infinity;
    for (const operator of this.operators) time = Math.min(time, operator.nextProcessingTimer + 1);
    for (const group of this.idleGroups) time = Math.min(time, group.nextWakeUp);
    return time;
  }

  /** All input has ended. */
  end(): void {
    for (const guard of this.guards) guard?.reach(Infinity);
    for (const source of this.sources) source.state.raise(Infinity);
    for (const operator of this.operators) operator.finish();
  }
}
