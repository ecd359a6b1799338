import { ceilingName } from "../ceiling.js";
import { formatSeconds, type Results } from "../results.js";
import { MAX_GROWTH } from "../service/growth.js";
import {
  CEILINGS,
  GRID,
  meterSettings,
  MILLION,
  nameOf,
  settingOf,
  THREADS,
  WORKLOADS,
} from "../setting.js";
import type { Setting, WorkloadName } from "../setting.js";
import {
  ceilingShare,
  checkpointCost,
  formatFigure,
  measured,
  otherFigures,
  peakMemory,
  speedUp,
  timeRatio,
  type Figure,
} from "./figures.js";

/** The general plan is held to this release's speed. */
const RELEASE = "3ad771e";

interface Goal {
  readonly measure: string;
  readonly direction: "at least" | "at most";
  readonly target: number;
  readonly unit: string;
  readonly figure?: Figure;
  /** Start-up blurs the figure, so it gets no verdict. */
  readonly isTooShort?: boolean;
}

/** A line for each goal, with its verdict. */
export function verdictsOf(results: Results): string {
  const lines = goalsOf(results).map((goal) => [
    goal.measure.padEnd(64),
    `${goal.direction} ${goal.target}${goal.unit}`.padEnd(15),
    (goal.figure ? formatFigure(goal.figure, goal.unit) : "").padEnd(18),
    verdictOf(goal),
  ]);
  return lines.map((cells) => cells.join(" ")).join("\n");
}

function goalsOf(results: Results): Goal[] {
  const { rows } = results;
  const speed = (setting: Setting): Goal =>
    atLeast(targetOf(setting), nameOf(setting, rows), speedUp(results, setting));
  const memory = (target: number, setting: Setting): Goal =>
    atMost(target, `Memory: ${nameOf(setting, rows)}`, peakMemory(results, setting), " MB");
  const general = otherFigures(results, `general against ${RELEASE}`);
  const [whole, tenth] = ["whole", "tenth"].map((name) => measured(results, "distinct", name));
  const soak = otherFigures(results, "soak");
  return [
    ...THREADS.flatMap((threads) => meterSettings(rows, threads)).map(speed),
    ...WORKLOADS.flatMap((name) => GRID.map((changes) => speed(settingOf(name, rows, changes)))),
    ...CEILINGS.map((workload) => ceilingGoal(results, workload)),
    atLeast(2, `general: speed against ${RELEASE}`, general && { value: 1 / general.ratio }),
    ...THREADS.map((threads) =>
      memory(300, settingOf("tumbling", rows, { keys: MILLION, threads })),
    ),
    memory(500, settingOf("buffered", rows)),
    atMost(10, "distinct: time for ten times the values", timeRatio(whole, tenth)),
    atMost(1.05, "Time with checkpoints, against none", checkpointCost(results)),
    atMost(
      MAX_GROWTH,
      "Memory after ten minutes of ever-new keys, against early on",
      soak && soak.minutes >= 10 ? { value: soak.late / soak.early } : undefined,
    ),
  ];
}

/** How many times as fast as the faster peer wdsl is to be. */
function targetOf({ workload, format, keys }: Setting): number {
  if (keys === MILLION) return 1.25;
  if (workload === "meters") return format === "csv" ? 1.75 : 2.5;
  return workload === "sliding" || workload === "sessions" ? 3 : 1.25;
}

function ceilingGoal(results: Results, workload: WorkloadName): Goal {
  const name = ceilingName(workload);
  const alone = measured(results, name, "1 thread")?.seconds;
  const measure = alone ? `${name} (${formatSeconds(alone)} on 1 thread)` : name;
  const goal = atLeast(80, measure, ceilingShare(results, workload), "%");
  return { ...goal, isTooShort: alone !== undefined && alone < 5 };
}

function verdictOf({ direction, target, figure, isTooShort }: Goal): string {
  if (!figure) return "not measured";
  if (isTooShort) return "too short to count";
  const isMet = direction === "at least" ? figure.value >= target : figure.value <= target;
  const couldBeBetter = figure.bound === (direction === "at least" ? "over" : "under");
  if (figure.bound && isMet !== couldBeBetter) return "undecided";
  return isMet ? "met" : "MISSED";
}

function atLeast(target: number, measure: string, figure?: Figure, unit = "×"): Goal {
  return { measure, direction: "at least", target, unit, figure };
}

function atMost(target: number, measure: string, figure?: Figure, unit = "×"): Goal {
  return { measure, direction: "at most", target, unit, figure };
}
