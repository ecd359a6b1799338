import { describeStanding, type Results } from "../results.js";
import { nameOf, settingOf, VARIATIONS, WORKLOADS, type Setting } from "../setting.js";
import { formatFigure, measured, otherFigures, PEER_TITLES, RIVALS, speedUp } from "./figures.js";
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
    ...startUp(results),
    ...service(results),
    "## Every workload",
    "How many times as fast as DuckDB and as Flink wdsl is, with one factor changed at a time.",
    matrix(results),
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

function matrix(results: Results): string {
  const cell = (setting: Setting): string => {
    const figures = (["duckdb", "flink"] as const).map((rival) =>
      speedUp(results, nameOf(setting, results.rows), rival),
    );
    if (!figures.some(Boolean)) return "";
    return figures.map((figure) => (figure ? formatFigure(figure) : "not measured")).join(", ");
  };
  const rows = WORKLOADS.map((workload) => [
    workload,
    ...Object.values(VARIATIONS).map((changes) => cell(settingOf(workload, results.rows, changes))),
  ]);
  return table(["Workload", ...Object.keys(VARIATIONS)], rows);
}

function startUp(results: Results): string[] {
  const times = ["node", "empty", "parsing", "wdsl"].map((entrant) =>
    measured(results, "start-up", entrant),
  );
  if (!times.every((time) => time !== undefined)) return [];
  const [node, empty, parsing, wdsl] = times.map(({ seconds }) => (1000 * seconds).toFixed(0));
  return [
    `\`node -e 0\` takes ${node} ms, an empty module ${empty} ms, \`node --check\` of the runner ${parsing} ms, and a run on ten rows ${wdsl} ms.`,
  ];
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
