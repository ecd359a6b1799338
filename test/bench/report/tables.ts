import { describeStanding, type Results } from "../results.js";
import { formatFigure, otherFigures, PEER_TITLES, RIVALS, speedUp } from "./figures.js";
import { goalsOf, verdictOf } from "./goals.js";

const table = (header: string[], rows: string[][]): string =>
  [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

export function figuresOf(results: Results, chartFile: string): string {
  const failed = Object.keys(results.cases).filter((name) => results.cases[name].failures.length);
  return [
    `Measured with ${results.rows.toLocaleString("en")} rows on ${results.machine}.`,
    `![How many times as fast as each peer wdsl is, by case](${chartFile})`,
    "## Goals",
    "Flink's times are without its start-up, here and in the chart.",
    goals(results),
    ...service(results),
    "## Where wdsl loses",
    losses(results),
    "## Times",
    "Each cell has the median time and the peak memory, then the fastest variant and its runs.",
    times(results),
    ...failed.map((name) => `Left out, because a run failed or the outputs differed: ${name}.`),
  ].join("\n\n");
}

function goals(results: Results): string {
  const rows = goalsOf(results).map((goal) => [
    goal.measure,
    `${goal.direction} ${goal.target}${goal.unit}`,
    goal.figure ? formatFigure(goal.figure, goal.unit) : "",
    verdictOf(goal),
  ]);
  return table(["Measure", "Goal", "Result", "Verdict"], rows);
}

function service(results: Results): string[] {
  const [one, soak] = ["checkpoints", "soak"].map((name) => otherFigures(results, name));
  return [
    one &&
      `One checkpoint of 100,000 keys takes ${(one.seconds * 1000).toFixed(0)} ms and ${one.megabytes.toFixed(1)} MB.`,
    soak &&
      `Over ${soak.minutes} minutes and ${soak.keys.toLocaleString("en")} keys, memory went from ${soak.early.toFixed(0)} MB to ${soak.late.toFixed(0)} MB.`,
  ].filter((line) => line !== undefined);
}

function losses(results: Results): string {
  const lines = Object.keys(results.cases).flatMap((name) =>
    RIVALS.flatMap((rival) => {
      const figure = speedUp(results, name, rival);
      if (!figure || figure.value >= 1) return [];
      return `- ${name}: wdsl has ${formatFigure(figure)} the speed of ${PEER_TITLES[rival]}.`;
    }),
  );
  return lines.join("\n") || "No peer was faster in the cases measured.";
}

function times({ cases }: Results): string {
  const rows = Object.entries(cases)
    .filter(([, { standings, failures }]) => "wc" in standings && failures.length === 0)
    .map(([name, { standings, outputRows }]) => [
      name,
      outputRows?.toLocaleString("en") ?? "",
      ...["wdsl", ...RIVALS].map((each) =>
        standings[each] ? describeStanding(standings[each]) : "",
      ),
      describeStanding(standings.wc).split(/,| \(/)[0],
    ]);
  return table(["Case", "Results", "wdsl", ...Object.values(PEER_TITLES), "`wc -l`"], rows);
}
