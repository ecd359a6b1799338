import type { Shape } from "./assigners.js";
import type { Draft } from "./draft.js";
import * as pieces from "./pieces.js";

export const isEndless = ({ kind }: Shape) => kind === "count" || kind === "global";

export function randomTrigger(draft: Draft, shape: Shape, depth = 0): string {
  const { time, domain } = shape;
  const merges = shape.kind === "session";
  const readsRows = !shape.join;
  const nests = depth < 2;
  const inner = () => randomTrigger(draft, shape, depth + 1);
  const atEnd = isEndless(shape) ? "endOfInput()" : `${domain}Time()`;
  const ownTime = domain === "processing" ? "Processing" : "Event";
  const flag = (name: string) => (draft.chance(0.4) ? `, ${name}: ${draft.chance(0.5)}` : "");

  return draft.choose(
    [depth > 0 || isEndless(shape) ? 4 : 1, "", () => atEnd],
    [isEndless(shape) && depth > 0 && 0.5, "", () => "never()"],
    [5, "countTrigger", () => `count(${draft.pick([1, 2, 2, 3])})`],
    [time !== "none" && 4, "continuousTrigger", () => `continuous(${draft.duration(1, 6)})`],
    [
      0.7,
      "continuousTrigger processingTime",
      () => `continuous(${draft.duration(1, 6)}, time: processing)`,
    ],
    [
      !merges && readsRows && 2,
      "deltaTrigger",
      () =>
        draft.pick([
          `delta(${draft.int(0, 3)}, (old, new) => abs(new.n - old.n))`,
          "delta(0.5, (old, new) => new.x - old.x)",
          `delta(${draft.duration(0, 1)}, (old, new) => new.at - old.at)`,
        ]),
    ],
    [nests && 4, "purgingTrigger", () => `purging(${inner()})`],
    [nests && 4, "anyTrigger", () => `any(${draft.times(2, 3, inner).join(", ")})`],
    [
      nests && !merges && 2,
      "timeoutTrigger processingTime",
      () =>
        `timeout(${inner()}, ${draft.duration(1, 6)}${flag("resetOnElement")}${flag("clearOnTimeout")})`,
    ],
    [
      2,
      "ownTrigger",
      () => draft.using(pieces.everyOrEnd(ownTime), `everyOr${ownTime}End(${draft.int(1, 4)})`),
    ],
    [
      readsRows && 1,
      "ownTrigger",
      () => draft.using(pieces.BY_VALUE, `byValue(${draft.int(0, 3)})`),
    ],
    [
      readsRows && !merges && time === "event" && 1,
      "ownTrigger",
      () => draft.using(pieces.AFTER_QUIET, `afterQuiet(${draft.duration(0, 3)})`),
    ],
  );
}

export function randomEvictor(draft: Draft, { time, join }: Shape): string | undefined {
  const after = draft.chance(0.35) ? ", after: true" : "";
  const most = draft.int(1, 4);
  return draft.choose<string | undefined>(
    [48, "", () => undefined],
    [4, "builtInEvictor", () => `count(${most}${after})`],
    [time === "event" && 3, "builtInEvictor", () => `time(${draft.duration(1, 5)}${after})`],
    [!join && 2, "builtInEvictor", () => `delta(${most}, (e, last) => last.n - e.n${after})`],
    [!join && 1, "builtInEvictor", () => `delta(1.5, (e, last) => abs(last.x - e.x)${after})`],
    [!join && 1.5, "ownEvictor", () => draft.using(pieces.DROP_BELOW, `dropBelow(${most - 2})`)],
    [1, "ownEvictor", () => draft.using(pieces.TRIM_BOTH, `trimBoth(${most})`)],
    [!join && 1, "ownEvictor", () => draft.using(pieces.KEEP_LARGEST, `keepLargest(${most})`)],
  );
}
