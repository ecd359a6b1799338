// Plain windows, as the fast plans take them, with rows on and beside every limit of lateness.
import { Dice, type InputRow, type RandomCase } from "../../support/random-jobs/index.js";
import { FIELDS } from "../../support/random-jobs/inputs.js";

export function boundaryCase(seed: number): RandomCase {
  const dice = new Dice(seed);
  const step = dice.int(2, 4);
  const [family, window] = dice.pick([
    ["offset", `tumbling(${step}ms, offset: ${dice.int(1 - step, step - 1)}ms)`],
    ["sliding", `sliding(${step * dice.int(2, 5)}ms, ${step}ms)`],
    ["sliding", `sliding(${dice.int(1, 15)}ms, ${step}ms)`],
    ["cumulate", `cumulate(${step * dice.int(2, 5)}ms, ${step}ms)`],
    ["session", `session(${step}ms)`],
  ]);
  const lateness = dice.pick([0, 1, 2, 5]);
  const text = `source events { ${FIELDS} } eventTime(at)
output main = events
  -> keyBy k
  -> window ${window}
  -> allowedLateness ${lateness}ms
  -> lateData tooLate
  -> aggregate { k, start: window.start, end: window.end, rows: count(), ids: sum(id) }
output late = tooLate
`;
  const times = Array.from({ length: 40 }, (_, index) => {
    const front = index - 20;
    const firstLateTime = front - 1 - lateness;
    return [front, firstLateTime + dice.int(-1, 1), firstLateTime - dice.int(0, 15)];
  });
  const events = times.flat().map((at, id): InputRow => {
    return { k: dice.pick(["a", "b", "c"]), g: 0, tag: null, on: true, at, n: 0, x: null, id };
  });
  return {
    seed,
    text,
    inputs: { events },
    steps: events.map((row) => ({ source: "events", row })),
    description: {
      time: "event",
      contains: [family, "lateData", "stringKey", ...(lateness > 0 ? ["allowedLateness"] : [])],
      outputs: [
        { name: "main", keys: ["k"] },
        { name: "late", keys: [] },
      ],
      dependsOnKeyOrder: false,
      dependsOnSessionOrder: false,
      dependsOnSourceOrder: false,
    },
  };
}
