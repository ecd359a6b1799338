import { RIVALS } from "../contenders.js";
import { VERSIONS } from "../peers/python.js";
import type { Results } from "../results.js";
import { CEILINGS, GRID, meterSettings, MILLION, settingOf, WORKLOADS } from "../setting.js";
import {
  ceilingShare,
  checkpointCost,
  formatFigure,
  peakMemory,
  PEER_TITLES,
  speedUp,
} from "./figures.js";

type Column = (typeof GRID)[number];

export const CAPTION = "How many times as fast wdsl is as the faster of DuckDB and Polars";

const count = (number: number): string => number.toLocaleString("en");

export const titleOf = ({ keys, threads }: Column): string =>
  `${count(keys)} keys, ${threads} thread${threads > 1 ? "s" : ""}`;

/** The part of the page that is generated. */
export function figuresOf(results: Results, chartFile: string): string {
  const peers = RIVALS.map((rival) => `${PEER_TITLES[rival]} ${VERSIONS[rival]}`).join(" and ");
  const header = ["Workload", ...GRID.map(titleOf)];
  const lines = [header, header.map(() => "---"), ...rowsOf(results)];
  return [
    `![${CAPTION}](${chartFile})`,
    lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n"),
    `Measured against ${peers} on ${results.machine}. A case has ${count(results.rows)} rows and its column's keys, unless its row names others.`,
  ].join("\n\n");
}

function rowsOf(results: Results): string[][] {
  const { rows } = results;
  const row = (title: string, cell: (column: Column) => string | false): string[] => [
    title,
    ...GRID.map((column) => cell(column) || ""),
  ];
  const isFirst = (column: Column): boolean => column === GRID[0];
  return [
    ...WORKLOADS.map((name) =>
      row(`\`${name}\``, (column) => formatFigure(speedUp(results, settingOf(name, rows, column)))),
    ),
    ...meterSettings(rows, 1).map((setting) =>
      row(
        `\`meters\`: ${setting.format === "csv" ? "CSV" : "JSON Lines"}, ${count(setting.keys)} keys, ${count(setting.rows)} rows`,
        ({ keys, threads }) =>
          (keys === MILLION) === (setting.keys === MILLION) &&
          formatFigure(speedUp(results, { ...setting, threads })),
      ),
    ),
    row(
      "Throughput against two whole runs side by side",
      ({ keys, threads }) => keys === MILLION && threads === 2 && ceilingRange(results),
    ),
    row("Memory of `tumbling`", (column) =>
      formatFigure(peakMemory(results, settingOf("tumbling", rows, column)), " MB"),
    ),
    row(
      "Memory with every row in one window",
      (column) =>
        isFirst(column) && formatFigure(peakMemory(results, settingOf("buffered", rows)), " MB"),
    ),
    row(
      "Time with a checkpoint of 100,000 keys every 10 s",
      (column) => isFirst(column) && formatFigure(checkpointCost(results)),
    ),
  ];
}

/** A range over only some workloads could hide the worst. */
function ceilingRange(results: Results): string {
  const shares = CEILINGS.map((workload) => ceilingShare(results, workload));
  if (!shares.every((share) => share !== undefined)) return formatFigure(undefined);
  shares.sort((a, b) => a.value - b.value);
  return `${formatFigure(shares[0], "%")} to ${formatFigure(shares.at(-1), "%")}`;
}
