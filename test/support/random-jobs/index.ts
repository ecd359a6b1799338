// Seeded random jobs with their input, for tests that compare two ways of running a job.
import { CALENDAR_UNIT } from "./assigners.js";
import { Draft, type Features, type Time } from "./draft.js";
import {
  FIELDS,
  type InputRow,
  interleave,
  randomOrigin,
  randomRows,
  type Step,
} from "./inputs.js";
import { Pipelines } from "./pipelines.js";

export { Dice, FAMILIES, type Features } from "./draft.js";
export type { InputRow, Step } from "./inputs.js";
export { play, takeAll } from "./play.js";

export interface RandomCase {
  readonly seed: number;
  readonly text: string;
  /** Each source's rows. Times are epoch milliseconds. */
  readonly inputs: Readonly<Record<string, readonly InputRow[]>>;
  /** The same rows in one sequence, with the clock's moves if the job reads the clock. */
  readonly steps: readonly Step[];
  readonly description: Description;
}

export interface Description {
  /** The time of the sources. */
  readonly time: Time;
  /** Those of `FAMILIES` that the job may be using. It uses no other. */
  readonly contains: readonly string[];
  /** Each output, with the names of its last window's keys. `reduce` and `fold` may not show them. */
  readonly outputs: readonly { readonly name: string; readonly keys: readonly string[] }[];
  /** Results may change with the order of keys, or windows, that fire together. */
  readonly dependsOnKeyOrder: boolean;
  /** Results may change with the order that rows get when sessions join. */
  readonly dependsOnSessionOrder: boolean;
  /** Results may change with how the rows of two sources are interleaved. */
  readonly dependsOnSourceOrder: boolean;
}

/** The same seed and features always give the same case. */
export function randomCase(seed: number, features: Features = {}): RandomCase {
  const draft = new Draft(seed, features);
  const hasDays = draft.chance(0.08) && draft.allows("calendar");
  draft.unit = hasDays ? CALENDAR_UNIT : draft.pick([1, 1, 10, 1000]);
  const time = draft.choose<Time>(
    [17, "", () => "event"],
    [2.5, "processingTime", () => "processing"],
    [0.5, "noTime count", () => "none"],
  );
  const { sources, declarations, outputs } = new Pipelines(draft, time);
  const heads = sources.map((name) => `source ${name} { ${FIELDS} } ${timeClause(draft, time)}`);
  const origin = randomOrigin(draft);
  const inputs = Object.fromEntries(sources.map((name) => [name, randomRows(draft, origin)]));
  return {
    seed,
    text: `${[...heads, ...draft.declarations, ...declarations].join("\n\n")}\n`,
    inputs,
    steps: interleave(draft, inputs, draft.contains.has("processingTime")),
    description: {
      time,
      contains: [...draft.contains].sort(),
      outputs,
      dependsOnKeyOrder: draft.dependsOnKeyOrder,
      dependsOnSessionOrder: draft.dependsOnSessionOrder,
      dependsOnSourceOrder: sources.length > 1,
    },
  };
}

function timeClause(draft: Draft, time: Time): string {
  if (time !== "event") return time === "processing" ? "processingTime" : "";
  return draft.choose(
    [3, "", () => "eventTime(at)"],
    [5, "", () => `eventTime(at, outOfOrder: ${draft.duration(1, 8)})`],
    [
      1.5,
      "customWatermark",
      () =>
        `eventTime(at, watermark: n > ${draft.int(-2, 6)} ? at - ${draft.duration(0, 4)} : null)`,
    ],
  );
}
