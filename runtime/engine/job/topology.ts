// How rows travel through a job, with the counters that they pass on the way.
import type { Operator } from "./operator.js";

/** Whatever passes rows on: a source, a stage, or a window's results or late rows. */
export interface Edge {
  readonly rows: number;
}

/** What a snapshot holds of a `filter` or a `flatMap`. */
export interface CounterProgress {
  readonly in: number;
  readonly filtered: number;
  readonly out: number;
}

/** The counters of a `filter` or a `flatMap`. */
export class Counter implements Edge {
  /** The rows for which it passed nothing on. */
  filtered = 0;
  /** The rows that it passed on. */
  rows = 0;

  constructor(
    readonly kind: "filter" | "flatMap",
    readonly name: string,
    readonly place: string,
    readonly from: readonly Edge[],
  ) {}

  get progress(): CounterProgress {
    return { in: rowsOf(this.from), filtered: this.filtered, out: this.rows };
  }

  /** Comes after all that feed it. A stage that is new, or has moved, has passed every row so far. */
  restore(saved: CounterProgress | undefined): void {
    const taken = rowsOf(this.from);
    const isSame = saved?.in === taken;
    this.filtered = isSame ? saved.filtered : 0;
    this.rows = isSame ? saved.out : taken;
  }

  /** Counts a filter's verdict on one row, and returns it. */
  passes(isKept: boolean): boolean {
    if (isKept) this.rows++;
    else this.filtered++;
    return isKept;
  }

  /** Counts what a `flatMap` makes of one row. */
  count<Item>(items: readonly Item[]): readonly Item[] {
    if (items.length === 0) this.filtered++;
    else this.rows += items.length;
    return items;
  }
}

export interface WindowNode {
  window: Operator;
  readonly from: readonly Edge[];
  /** Present if it fires each time that a key has had this many rows. */
  readonly firesEvery?: number;
}

export interface Topology {
  /** Each comes after all that feed it. */
  readonly stages: readonly (Counter | WindowNode)[];
  /** What feeds each output, in the order of `JobDefinition.outputs`. */
  readonly outputs: readonly (readonly Edge[])[];
}

export function rowsOf(edges: readonly Edge[]): number {
  return edges.reduce((sum, edge) => sum + edge.rows, 0);
}

export function windowsOf(routes: Topology): WindowNode[] {
  return routes.stages.filter((stage) => "window" in stage);
}

export function replaceFirstWindow(routes: Topology, successor: Operator): void {
  const [node] = windowsOf(routes);
  for (const edges of [...routes.stages.map(({ from }) => from), ...routes.outputs] as Edge[][]) {
    edges.forEach((edge, at) => edge === node.window && (edges[at] = successor));
  }
  node.window = successor;
}

export function countersOf(routes: Topology): Counter[] {
  return routes.stages.filter((stage) => stage instanceof Counter);
}

/** These flows, and all whose rows lead to them. */
export function upstreamOf(routes: Topology, edges: readonly Edge[]): Set<Edge> {
  const reached = new Set(edges);
  for (const stage of [...routes.stages].reverse()) {
    const own = "window" in stage ? [stage.window, stage.window.lateRows] : [stage];
    if (own.some((edge) => reached.has(edge))) for (const edge of stage.from) reached.add(edge);
  }
  return reached;
}
