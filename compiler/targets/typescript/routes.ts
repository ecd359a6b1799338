// The counters in `wire`, and the description of how rows travel between them.
import type { RowStream, Stream, Trigger, WindowStream } from "../../../language/typed/index.js";
import { inputsOf } from "../../plan/graph.js";
import type { Plan } from "../../plan/index.js";
import type { ModuleBuilder } from "./module-builder.js";
import { camelCase, numberLiteral, stringLiteral } from "./names.js";

/** How many paths lead from each counter. Unions that rejoin can double them at every level. */
type Paths = ReadonlyMap<string, number>;

export class Routes {
  private readonly tallies = new Map<Stream, string>();
  private readonly flows = new Map<Stream, Paths>();

  constructor(
    private readonly module: ModuleBuilder,
    private readonly plan: Plan,
    /** The variable of each source's state and each window's operator. */
    private readonly variables: ReadonlyMap<Stream, string>,
  ) {
    for (const stream of plan.streams) {
      if (stream.kind !== "filter" && stream.kind !== "flatMap") continue;
      this.tallies.set(stream, module.names.claim(camelCase(`${stream.name} ${stream.kind}`)));
    }
  }

  tallyOf(stage: RowStream): string {
    return this.tallies.get(stage) as string;
  }

  /** They must come after the operators' declarations. */
  get declarations(): string[] {
    return [...this.tallies].map(([stream, variable]) => {
      const labels = [stream.kind, stream.name].map((label) => stringLiteral(label)).join(", ");
      const place = this.module.place(stream.span);
      return `const ${variable} = new wdsl.Tally(${labels}, ${place}, ${this.list(inputsOf(stream))});`;
    });
  }

  get literal(): string {
    const stages = this.plan.streams.flatMap((stream) =>
      stream.kind === "window" ? this.windowRoute(stream) : (this.tallies.get(stream) ?? []),
    );
    const outputs = this.plan.program.outputs.map(({ stream }) => this.list([stream]));
    return `{ stages: [${stages.join(", ")}], outputs: [${outputs.join(", ")}] }`;
  }

  private windowRoute(stream: WindowStream): string {
    const { assigner, trigger } = stream.window;
    const count = assigner.kind === "count" ? (assigner.slide ?? assigner.size) : undefined;
    const every = countOf(trigger) ?? count;
    const firesEvery = every === undefined ? "" : `, firesEvery: ${numberLiteral(every)}`;
    return `{ window: ${this.variables.get(stream)}, from: ${this.list([stream.input])}${firesEvery} }`;
  }

  private list(streams: readonly Stream[]): string {
    // A counter is listed twice to show that its rows fork. Further paths only add to the sum.
    const entries = [...this.pathsTo(streams)].flatMap(([flow, paths]) => [
      ...(paths > 1 ? [flow, flow] : [flow]),
      ...(paths > 2
        ? [`{ get rows() { return ${numberLiteral(paths - 2)} * ${flow}.rows; } }`]
        : []),
    ]);
    return `[${entries.join(", ")}]`;
  }

  private pathsTo(streams: readonly Stream[]): Paths {
    const sum = new Map<string, number>();
    for (const stream of streams) {
      const paths = this.flows.get(stream) ?? this.flowsOf(stream);
      this.flows.set(stream, paths);
      for (const [flow, count] of paths) sum.set(flow, (sum.get(flow) ?? 0) + count);
    }
    return sum;
  }

  /** Maps and unions neither drop nor make rows, so they need no counters. */
  private flowsOf(stream: Stream): Paths {
    const own =
      stream.kind === "late"
        ? `${this.variables.get(stream.of)}.lateRows`
        : (this.tallies.get(stream) ?? this.variables.get(stream));
    return own ? new Map([[own, 1]]) : this.pathsTo(inputsOf(stream));
  }
}

function countOf(trigger: Trigger): number | undefined {
  if (trigger.kind === "purging" || trigger.kind === "timeout") return countOf(trigger.inner);
  if (trigger.kind === "any") return trigger.parts.map(countOf).find((count) => count);
  if (trigger.name !== "count" || trigger.builtIn === undefined) return undefined;
  return Number(Object.values(trigger.builtIn.constants)[0]);
}
