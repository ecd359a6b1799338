// Which random jobs are compared with Flink, and where each one runs.
import { seeds } from "../../properties/support.js";
import { planOf } from "../../support/load-job.js";
import { type Features, randomCase, type RandomCase } from "../../support/random-jobs/index.js";
import { boundaryCase } from "./boundary-case.js";
import { readsOpenOrder } from "./compare.js";
import type { Trial } from "./on-flink.js";

export interface Suite {
  readonly usualSeeds: number;
  /** A seed's job, if it belongs in this suite. */
  draw(seed: number, features: Features): RandomCase | undefined;
}

export const EVENT_TIME: Suite = {
  usualSeeds: 450,
  draw: (seed, features) =>
    seed % 15 === 14
      ? boundaryCase(seed)
      : randomCase(seed, { ...features, processingTime: false, noTime: false }),
};

export const PROCESSING_TIME: Suite = {
  usualSeeds: 560,
  draw(seed, features) {
    const sample = randomCase(seed, features);
    return readsClock(sample) ? sample : undefined;
  },
};

/** A compile error on Flink. */
const ON_FLINK = { emitEmpty: false };
const WITHOUT_KEYS = Object.fromEntries(
  ["string", "int", "nullable", "composite", "computed"].map((kind) => [`${kind}Key`, false]),
);

/** `note` hears of each seed that was changed or left out. */
export function casesOf({ usualSeeds, draw }: Suite, note = (what: string) => void what) {
  return seeds(usualSeeds).flatMap((seed) => {
    const sample = draw(seed, ON_FLINK);
    if (!sample || isDefinedOnFlink(sample)) return sample ?? [];
    const keyless = draw(seed, { ...ON_FLINK, ...WITHOUT_KEYS });
    const isUsable = keyless && isDefinedOnFlink(keyless);
    note(isUsable ? "drawn again without keys:" : "left out, as Flink's order is open:");
    return isUsable ? keyless : [];
  });
}

/** Two sources race on a real Flink, and so do rows and the clock. The harness takes those jobs. */
export function trialOf(sample: RandomCase): Trial {
  return {
    name: `seed${sample.seed}`,
    plan: planOf(sample.text),
    steps: [...sample.steps, ...Object.keys(sample.inputs).map((end) => ({ end }))],
    byHand: readsClock(sample) || sample.description.dependsOnSourceOrder,
  };
}

function readsClock({ description }: RandomCase) {
  return description.contains.includes("processingTime");
}

/** False if the results depend on the order of keys, windows or branches that fire together. */
function isDefinedOnFlink({ description, text }: RandomCase) {
  return !description.dependsOnKeyOrder || !readsOpenOrder(planOf(text));
}
