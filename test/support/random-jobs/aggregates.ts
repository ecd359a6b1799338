import type { Draft } from "./draft.js";
import * as pieces from "./pieces.js";

/** A piece of a job, and whether the order of a window's rows shows in its results. */
export interface Code {
  readonly text: string;
  readonly ordered: boolean;
}

const CONDITIONS = ["n > 2", "on", "x != null", 'tag == "p"', "x < 0.5", "n > 1000"];
const NUMBERS = ["n", "x", "x", "n * 2 + g", "x + n"];
const SCALARS = ["n", "x", "k", "tag", "at", "on", "id"];
const VALUES = [...SCALARS, "id", "row", "{ id, x }"];

/** A call of an aggregate. `side` goes before each field, for the pairs of a join. */
export function randomAggregate(draft: Draft, mustMerge: boolean, side = ""): Code {
  const of = (texts: readonly string[]) =>
    draft
      .pick(side ? texts.filter((text) => !text.startsWith("{")) : texts)
      .replace(/\b(n|x|g|k|tag|at|on|id)\b/g, `${side}$1`);
  const where = draft.chance(0.25) ? [`where: ${of(CONDITIONS)}`] : [];
  const call = (ordered: boolean, names: string, ...operands: string[]): Code => ({
    text: `${draft.pick(names.split(" "))}(${[...operands, ...where].join(", ")})`,
    ordered,
  });
  const fraction = () => draft.pick(["0.0", "0.25", "0.5", "0.875", "1.0"]);
  const own = (ordered: boolean, declaration: string, name: string, ...operands: string[]) =>
    call(ordered, draft.using(declaration, name), ...operands);

  return draft.choose(
    [4, "", () => call(false, "count")],
    [1, "", () => call(false, "count", of(SCALARS))],
    [6, "", () => call(false, "sum sum avg", of(NUMBERS))],
    [0.5, "", () => call(false, "sum", `duration(${of(["n"])})`)],
    [4, "", () => call(false, "min max", of(SCALARS))],
    [1.5, "", () => call(false, "countDistinct", of(SCALARS))],
    [1, "", () => call(false, "median", of(NUMBERS))],
    [1, "", () => call(false, "percentile", of(NUMBERS), fraction())],
    [2, "inexactAggregate", () => call(false, "variance stddev", of(NUMBERS))],
    [0.7, "sketch", () => call(false, "approxDistinct", of(SCALARS))],
    [0.7, "sketch", () => call(false, "approxPercentile", of(NUMBERS), fraction())],
    [4, "orderedAggregate", () => call(true, "first last collect", of(VALUES))],
    [2, "orderedAggregate", () => call(true, "minBy maxBy", of(VALUES), of(SCALARS))],
    [
      1.5,
      "orderedAggregate",
      () => {
        const ties = draft.chance(0.4) ? ["ties: true"] : [];
        return call(true, "top", `${draft.int(1, 3)}`, of(VALUES), of(SCALARS), ...ties);
      },
    ],
    [0.7, "ownAggregate", () => own(false, pieces.SUM_OF_SQUARES, "sumOfSquares", of(NUMBERS))],
    [0.7, "ownAggregate", () => own(false, pieces.SPREAD, "spread", of(["n"]))],
    [1, "ownAggregate orderedAggregate", () => own(true, pieces.TRAIL, "trail", of(["id"]))],
    [!mustMerge && 0.5, "ownAggregate", () => own(false, pieces.ODD_COUNT, "oddCount", of(["n"]))],
    [
      !mustMerge && 0.7,
      "ownAggregate orderedAggregate",
      () => own(true, pieces.DIGEST, "digest", of(["id"]), "31"),
    ],
  );
}
