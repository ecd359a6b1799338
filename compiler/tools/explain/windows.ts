import type { Window } from "../../../language/typed/index.js";
import { describeName, describeType } from "../../../language/types.js";
import { lateStreamOf } from "../../plan/graph.js";
import type { Plan, Strategy, WindowPlan } from "../../plan/index.js";
import { partitioningOf } from "../../plan/partitioning.js";
import { describeEviction, describeFiring } from "./firing.js";
import { stateFacts } from "./state.js";
import { counted, duration, type Fact, listed, type Quote, sentences } from "./words.js";

const STRATEGIES: Readonly<Record<Strategy, string>> = {
  general: "The general plan, the slowest, with timers for each key and window",
  grid: "The grid plan, with no timers for single keys",
  slices: "The slices plan: a row is added to one slice, which overlapping windows share",
  sessions: "The sessions plan",
  count: "The count plan, with no timers",
  slidingCount: "The sliding count plan: a row is added to one slice, which firings share",
};

export function windowFacts(planned: WindowPlan, plan: Plan, quote: Quote): Fact[] {
  const { window } = planned.stream;
  return [
    ["Windows", sentences(describeWindows(window, quote), describeKeys(window))],
    ["Fires", describeFiring(window, quote)],
    ["Evicts", describeEviction(window, quote)],
    ["Pairs", describePairing(window)],
    ["Late rows", describeLateRows(window, lateStreamOf(plan, planned.stream)?.name)],
    ...stateFacts(planned),
    ["Plan", describePlan(planned)],
    ["Key groups", describeKeyGroups(planned, plan)],
  ];
}

function describeKeys({ keys }: Window): string {
  return keys.length > 0 ? "Each key has its own." : "All rows share them, as there is no keyBy.";
}

function describeWindows({ assigner, domain }: Window, quote: Quote): string {
  const shift =
    "offset" in assigner && assigner.offset ? `, shifted by ${duration(assigner.offset)}` : "";
  const time = `${shift}, by ${domain === "event" ? "the rows' time" : "the clock"}`;
  switch (assigner.kind) {
    case "tumbling":
      return `${duration(assigner.size)} long and end to end${time}. A row is in one.`;
    case "sliding": {
      const { size, slide } = assigner;
      const amounts = [...new Set([Math.floor(size / slide), Math.ceil(size / slide)])];
      return `${duration(size)} long, one starting every ${duration(slide)}${time}. A row is in ${amounts.join(" or ")}.`;
    }
    case "cumulate": {
      const { size, step } = assigner;
      return `They start together every ${duration(size)} and end ${duration(step)} apart${time}. A row is in up to ${Math.ceil(size / step)}.`;
    }
    case "calendar":
      return `One for each ${assigner.unit} in ${assigner.zone}${time}.`;
    case "session": {
      const { gap } = assigner;
      const length = gap.kind === "literal" ? duration(Number(gap.value)) : quote(gap.span);
      return `Sessions, which end after ${length} without a row${time}. A row between two can join them.`;
    }
    case "count":
      return `${assigner.slide === undefined ? "Groups of" : "The last"} ${counted(assigner.size, "row")}, in order of arrival.`;
    case "global":
      return "Endless, and never cut by time.";
    case "defined":
      return `Those that your assigner ${assigner.name} gives for each row${time}.`;
  }
}

function describePairing({ pairing }: Window): string | undefined {
  if (!pairing) return undefined;
  const [left, right] = [pairing.left, pairing.right].map(describeName);
  const alone =
    pairing.kind === "left"
      ? `A row of ${left} without a partner is paired with null.`
      : "A row without a partner gives nothing.";
  return `Each row of ${left} with each of ${right} in the same window, as ${describeType(pairing.pairType)}. ${alone}`;
}

function describeLateRows({ domain, allowedLateness }: Window, stream: string | undefined): string {
  if (domain !== "event") return "None: only windows that go by the rows' time can be missed.";
  const grace = allowedLateness > 0 ? `is ${duration(allowedLateness)} past` : "reaches";
  return sentences(
    `A window accepts rows until the watermark ${grace} its last millisecond, and then closes.`,
    "A row whose windows have all closed",
    stream === undefined
      ? "is dropped, and counted in a warning."
      : `goes to the stream ${describeName(stream)}.`,
  );
}

/** Only a job's first window can be split. */
function describeKeyGroups(planned: WindowPlan, plan: Plan): string | undefined {
  const [first] = plan.windows.values();
  if (planned !== first) return undefined;
  const partitioning = partitioningOf(plan);
  if ("obstacle" in partitioning)
    return `None, so one thread runs it, because ${partitioning.obstacle}.`;
  const { keys } = planned.stream.window;
  const names = partitioning.key.map(({ part }) => describeName(keys[part].variable.name));
  const how = partitioning.isOnRequest ? "--key-groups can split it" : "it can be split";
  return `When it reads files, ${how} by ${listed(names)}, to run on several threads.`;
}

function describePlan({ strategy, reason }: WindowPlan): string {
  const isSecondBest = strategy === "general" || reason.startsWith("each window needs");
  const faster =
    strategy === "grid" ? "Sharing slices would be faster, but" : "No faster plan fits, because";
  return isSecondBest
    ? `${STRATEGIES[strategy]}. ${faster} ${reason}.`
    : `${STRATEGIES[strategy]}. It is the fastest here, and fits because ${reason}.`;
}
