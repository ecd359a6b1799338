// A window's function.
import { type Code, randomAggregate } from "./aggregates.js";
import type { Shape } from "./assigners.js";
import type { Draft } from "./draft.js";
import { isEndless } from "./triggers.js";

export interface Site {
  readonly shape: Shape;
  /** The names of the keys. */
  readonly keys: readonly string[];
  readonly mustMerge: boolean;
}

export interface WindowFunction extends Code {
  /** Each result shows what the key's earlier firings did. */
  readonly remembers?: boolean;
}

const REDUCERS = [
  "(a, b) => b.n > a.n ? b : a",
  "(a, b) => b",
  "(a, b) => { ...a, n: a.n + b.n, x: (a.x ?? 0.0) + (b.x ?? 0.0) }",
  "(a, b) => { ...b, id: (a.id * 31 + b.id) % 1000003 }",
];
const FOLDS = [
  "0.0, (total, e) => total + (e.x ?? 0.25)",
  "1, (hash, e) => (hash * 31 + e.id) % 1000003",
  '"", (text, e) => text + e.k',
  "{ rows: 0, latest: -1 }, (seen, e) => { rows: seen.rows + 1, latest: e.id }",
];

export function randomFunction(draft: Draft, site: Site): WindowFunction {
  const { shape, mustMerge } = site;
  if (shape.join) return joinFunction(draft, site);
  const reduce = () => ({ text: `reduce ${draft.pick(REDUCERS)}`, ordered: true });
  const fold = () => ({ text: `fold ${draft.pick(FOLDS)}`, ordered: true });
  const then = (first: Code) => {
    const second = process(draft, site, "value", ["value"]);
    return { ...second, text: `${first.text}\n  -> ${second.text}`, ordered: first.ordered };
  };
  const canReduce = !shape.emitEmpty;
  return draft.choose<WindowFunction>(
    [55, "", () => aggregate(draft, site, labels(draft, site))],
    [canReduce && 7, "reduce", reduce],
    [!mustMerge && 5, "fold", () => ({ ...fold(), text: `${fold().text} -> map { value: row }` })],
    [8, "process", () => process(draft, site, "rows", ["ids: rows.map(r => r.id)"], true)],
    [
      8,
      "process",
      () => process(draft, site, "rows", ["size: rows.length", "total: rows.map(r => r.x).sum()"]),
    ],
    [7, "incrementalProcess", () => then(aggregate(draft, site, []))],
    [canReduce && 4, "incrementalProcess reduce", () => then(reduce())],
    [!mustMerge && 4, "incrementalProcess fold", () => then(fold())],
  );
}

/** A function whose results have a source's fields, so that any window can follow. */
export function feedingFunction(draft: Draft, { shape, keys }: Site): WindowFunction {
  const k = keys.includes("k") ? "k" : 'min(k) ?? "none"';
  const at = isEndless(shape) ? "max(at) ?? timestamp(0)" : "window.start";
  const text = `aggregate { k: ${k}, g: count() % 3, tag: max(tag), on: count() > 1, at: ${at}, n: sum(n) % 10, x: min(x), id: sum(id) % 1000 }`;
  return draft.choose(
    [4, "", () => ({ text, ordered: false })],
    [
      !shape.emitEmpty && 1,
      "reduce",
      () => ({ text: `reduce ${draft.pick(REDUCERS)}`, ordered: true }),
    ],
    [
      1,
      "process",
      () => ({ text: "process (rows) { for r in rows.slice(0, 2) { emit r } }", ordered: true }),
    ],
  );
}

/** The fields that say which firing a result is from. */
function labels(draft: Draft, { shape, keys }: Site): string[] {
  const fields = [...keys];
  if (!isEndless(shape)) fields.push("start: window.start", "end: window.end");
  if (draft.maybe("pane", 0.1)) fields.push("index: pane.index");
  if (draft.maybe("pane", 0.2)) fields.push("timing: pane.timing");
  if (shape.time === "event" && draft.maybe("context", 0.1)) fields.push("mark: watermark");
  if (draft.maybe("context processingTime", 0.05)) fields.push("clock: now");
  return fields;
}

function aggregate(draft: Draft, site: Site, fields: string[], side = ""): Code {
  const calls = draft.times(1, 4, () => randomAggregate(draft, site.mustMerge, side));
  const all = [...fields, ...calls.map(({ text }, index) => `v${index}: ${text}`)];
  return { text: `aggregate { ${all.join(", ")} }`, ordered: calls.some((call) => call.ordered) };
}

function process(
  draft: Draft,
  site: Site,
  input: string,
  values: string[],
  ordered = false,
): WindowFunction {
  const fields = [...labels(draft, site), ...values];
  const states: string[] = [];
  const steps: string[] = [];
  const count = (keyword: string, name: string) => {
    states.push(`${keyword} ${name} = 0`);
    steps.push(`${name} += 1`);
    fields.push(name);
  };
  if (site.shape.kind !== "session" && draft.maybe("windowState", 0.25)) count("state", "ofWindow");
  const remembers = draft.maybe("keyState", 0.25);
  if (remembers) count("keyState", "ofKey");
  const emit = `emit { ${fields.join(", ")} }`;
  const body = [
    ...states,
    ...steps,
    draft.chance(0.15) ? `for i in range(0, 2) { ${emit} }` : emit,
  ];
  return { text: `process (${input}) { ${body.join("; ")} }`, ordered, remembers };
}

function joinFunction(draft: Draft, site: Site): WindowFunction {
  const paired = site.shape.join !== "coGroup";
  const pairs = "pairs: rows.map(r => { left: r.a.id, right: r.b.id })";
  return draft.choose<WindowFunction>(
    [
      2,
      "",
      () => {
        const side = site.shape.join === "inner" ? draft.pick(["a.", "b."]) : "a.";
        const fields = labels(draft, site);
        if (paired) return aggregate(draft, site, fields, side);
        const sides = ["left: count(a.id)", "right: sum(b.n)"];
        return { text: `aggregate { ${[...fields, ...sides].join(", ")} }`, ordered: false };
      },
    ],
    [
      paired && 2,
      "",
      () => {
        const fields = [...site.keys, "left: a.id", "right: b.id", "x: a.x + b.x"];
        return { text: `map { ${fields.join(", ")} }`, ordered: true };
      },
    ],
    [1, "process", () => process(draft, site, "rows", [pairs], true)],
  );
}
