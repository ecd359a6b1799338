// One whole window, from `keyBy` to its function.
import { type Input, randomAssigner } from "./assigners.js";
import type { Draft, Time } from "./draft.js";
import { feedingFunction, randomFunction } from "./functions.js";
import { isEndless, randomEvictor, randomTrigger } from "./triggers.js";

export interface Window {
  readonly stages: readonly string[];
  /** The names of its keys, which lead its results if those are labelled. */
  readonly keys: readonly string[];
  /** The time of its results. */
  readonly time: Time;
  readonly lateStream?: string;
  /** Whether rows that come in another order, between two watermarks, give other results. */
  readonly ordered: boolean;
}

export function randomWindow(draft: Draft, name: string, input: Input, feeds = false): Window {
  const written = randomKeys(draft, input);
  const keys = written.map((key) => key.split(":")[0]);
  const shape = randomAssigner(draft, input);
  const isPlain = shape.emitEmpty || draft.chance(shape.kind === "count" ? 0.85 : 0.55);
  const trigger = shape.kind === "global" || !isPlain ? randomTrigger(draft, shape) : undefined;
  const evictor = shape.emitEmpty ? undefined : randomEvictor(draft, shape);
  const canBeLate = shape.domain === "event";
  const lateness = canBeLate && draft.maybe("allowedLateness", 0.35) && draft.duration(1, 10);
  const lateStream =
    canBeLate && !input.join && draft.maybe("lateData", 0.3) ? `${name}Late` : undefined;
  const site = { shape, keys, mustMerge: shape.kind === "session" && !evictor && !input.join };
  const result = (feeds ? feedingFunction : randomFunction)(draft, site);

  const ordered = result.ordered || evictor !== undefined;
  draft.dependsOnSessionOrder ||= shape.kind === "session" && ordered;
  // Only these can make two windows of one key fire at the same time.
  draft.dependsOnKeyOrder ||= !!result.remembers && (!!trigger || shape.kind === "own");
  const stages = [
    written.length > 0 && `keyBy ${written.join(", ")}`,
    `window ${shape.text}`,
    trigger && `trigger ${trigger}`,
    evictor && `evictor ${evictor}`,
    lateness && `allowedLateness ${lateness}`,
    lateStream && `lateData ${lateStream}`,
    result.text,
  ];
  return {
    stages: stages.filter((stage) => typeof stage === "string"),
    keys,
    time: isEndless(shape) && input.time === "processing" ? "processing" : shape.domain,
    lateStream,
    ordered: ordered || !!trigger || !!lateness || shape.kind !== "grid",
  };
}

function randomKeys(draft: Draft, { join }: Input): string[] {
  return draft.choose(
    [3, "noKey", () => []],
    [7, "stringKey", () => ["k"]],
    [3, "intKey", () => ["g"]],
    [2, "nullableKey", () => ["tag"]],
    [!join && 0.5, "nullableKey computedKey", () => ["positive: x == null ? null : sign(x)"]],
    [
      3,
      "compositeKey",
      () =>
        draft.pick([
          ["k", "on"],
          ["g", "k"],
          ["on", "tag", "k"],
        ]),
    ],
    [
      !join && 2,
      "computedKey",
      () => [draft.pick(["rest: n % 3", "name: upper(k)", "big: n > 2", "half: g / 2"])],
    ],
    [!!join && 2, "computedKey", () => ["shared: a.g == b.g"]],
  );
}
