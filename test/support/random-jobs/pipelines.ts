// The streams of a job, and how they are connected.
import type { Input } from "./assigners.js";
import type { Draft, Time } from "./draft.js";
import { randomWindow, type Window } from "./windows.js";

const FILTERS = ["n > -3", "x != null", "on || n % 2 == 0", 'k != "b"', "id % 5 != 0"];
const MAPS = [
  "{ ...row, n: n + g }",
  "{ k, g, tag, on: !on, at, n: -n, x: x * 0.5, id }",
  '{ ...row, k: tag ?? "none", tag: on ? k : null }',
  "{ ...row, k: lower(k), g: n % 2 }",
];
const FLAT_MAPS = [
  "[row, { ...row, id: id + 500 }]",
  "range(0, abs(n) % 3).map(i => { ...row, g: i })",
];

export class Pipelines {
  readonly sources = ["events"];
  readonly declarations: string[] = [];
  /** Each output, with the keys of the window that it comes from. */
  readonly outputs: { name: string; keys: readonly string[] }[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly time: Time,
  ) {
    const input = { time };
    draft.choose(
      [12, "", () => this.windows("main", "events", this.rowStages(), input)],
      [2, "fanOut", () => this.fanOut()],
      [2, "union", () => this.windows("main", `union(${this.sides().join(", ")})`, [], input)],
      [2, "join", () => this.join()],
    );
  }

  private fanOut() {
    const { draft, time } = this;
    this.declare("stream shared", "events", this.rowStages());
    draft.times(2, 3, (index) =>
      this.windows(`branch${index}`, "shared", this.rowStages(), { time }),
    );
    if (draft.chance(0.3)) this.output("copy", "shared", [], []);
  }

  private join() {
    const [a, b] = this.sides();
    const join = this.draft.pick(["inner", "left", "left", "coGroup"] as const);
    const head =
      join === "coGroup" ? `coGroup(a: ${a}, b: ${b})` : `join(a: ${a}, b: ${b}, kind: ${join})`;
    const window = randomWindow(this.draft, "main", { time: this.time, join });
    this.output("main", head, window.stages, window.keys);
  }

  private sides() {
    if (this.draft.maybe("secondSource", 0.7)) this.sources.push("others");
    // A union is fed by two stages that nothing orders on a cluster.
    else this.draft.dependsOnKeyOrder = true;
    this.declare("stream one", "events", this.rowStages());
    this.declare("stream two", this.sources.at(-1) as string, this.rowStages());
    return ["one", "two"];
  }

  /** One window, or a chain of two. */
  private windows(name: string, head: string, before: string[], input: Input) {
    const { draft } = this;
    const chained = draft.maybe("chain", 0.17);
    const first = randomWindow(draft, name, input, chained);
    const stages = [...before, ...first.stages];
    const isTimeless = first.time === "none" && !draft.allows("count") && !draft.allows("global");
    const second =
      chained && !isTimeless ? randomWindow(draft, `${name}Next`, { time: first.time }) : undefined;
    if (second) {
      stages.push(...this.rowStages(), ...second.stages);
      draft.dependsOnKeyOrder ||= second.ordered;
    }
    this.output(name, head, stages, (second ?? first).keys);
    for (const window of [first, second]) this.lateOutput(window);
  }

  private lateOutput(window: Window | undefined) {
    if (window?.lateStream) this.output(`${window.lateStream}Rows`, window.lateStream, [], []);
  }

  /** Stages whose rows keep a source's fields. */
  private rowStages() {
    const { draft } = this;
    const stage = (name: string, probability: number, values: string[]) =>
      draft.maybe(name, probability) ? [`${name} ${draft.pick(values)}`] : [];
    const stages = [
      ...stage("filter", 0.2, FILTERS),
      ...stage("map", 0.2, MAPS),
      ...stage("flatMap", 0.08, FLAT_MAPS),
    ];
    return draft.chance(0.5) ? stages : stages.reverse();
  }

  private output(name: string, head: string, stages: readonly string[], keys: readonly string[]) {
    this.declare(`output ${name}`, head, stages);
    this.outputs.push({ name, keys });
  }

  private declare(start: string, head: string, stages: readonly string[]) {
    this.declarations.push([`${start} = ${head}`, ...stages].join("\n  -> "));
  }
}
