import type { Results } from "../results.js";
import { GRID, settingOf, WORKLOADS } from "../setting.js";
import { formatFigure, speedUp, type Figure } from "./figures.js";
import { CAPTION, titleOf } from "./table.js";

const LABEL_WIDTH = 110;
const PANEL_WIDTH = 195;
const BAR_ROOM = 120;
const ROW_HEIGHT = 24;
const TOP = 70;

// It brings its own background, as a page's theme may differ from the system's.
const STYLE = `
  svg { --paper: #fff; --ink: #1f2328; --faint: #59636e; --win: #2a78c8; --loss: #d1620f }
  @media (prefers-color-scheme: dark) {
    svg { --paper: #0d1117; --ink: #e6edf3; --faint: #9198a1; --win: #4c9aec; --loss: #f0883e }
  }
  text { font: 13px system-ui, sans-serif; fill: var(--ink) }
  .title { font-weight: 600 } .paper { fill: var(--paper) } .band { fill: var(--faint); opacity: .08 }
  .win { fill: var(--win) } .loss { fill: var(--loss) } .note { fill: var(--faint); font-size: 12px }
  line { stroke: var(--ink); stroke-dasharray: 2 3 }
`;

/** A panel for each number of keys and threads, with a bar for each workload. */
export function chartOf(results: Results): string {
  const panels = GRID.map((changes) =>
    WORKLOADS.map((workload) => speedUp(results, settingOf(workload, results.rows, changes))),
  );
  const unit = BAR_ROOM / Math.max(1, ...panels.flat().map((figure) => figure?.value ?? 0));
  const width = LABEL_WIDTH + GRID.length * PANEL_WIDTH;
  const bottom = TOP + WORKLOADS.length * ROW_HEIGHT;
  const parts = [
    `<style>${STYLE}</style>`,
    `<rect class="paper" width="100%" height="100%" rx="6"/>`,
    text(12, 24, CAPTION, "title"),
    ...WORKLOADS.flatMap((name, row) => [
      ...(row % 2 ? [] : [box(0, TOP + row * ROW_HEIGHT, width, ROW_HEIGHT, "band")]),
      text(12, TOP + row * ROW_HEIGHT + 16, name),
    ]),
    ...GRID.flatMap((changes, index) =>
      panel(LABEL_WIDTH + index * PANEL_WIDTH, unit, titleOf(changes), panels[index]),
    ),
    text(12, bottom + 22, "The dotted line is equal speed.", "note"),
  ];
  const frame = `xmlns="http://www.w3.org/2000/svg" width="${width}" viewBox="0 0 ${width} ${bottom + 36}"`;
  return `<svg ${frame}>\n${parts.join("\n")}\n</svg>\n`;
}

function panel(
  left: number,
  unit: number,
  title: string,
  figures: (Figure | undefined)[],
): string[] {
  const bars = figures.flatMap((figure, row) => {
    const top = TOP + row * ROW_HEIGHT;
    if (!figure) return [text(left + unit + 6, top + 16, formatFigure(figure), "note")];
    const label = formatFigure({ ...figure, peer: undefined });
    return [
      box(left, top + 5, figure.value * unit, ROW_HEIGHT - 10, figure.value < 1 ? "loss" : "win"),
      text(left + Math.max(figure.value, 1) * unit + 6, top + 16, label),
    ];
  });
  const even = Math.round(left + unit);
  const line = `<line x1="${even}" x2="${even}" y1="${TOP}" y2="${TOP + figures.length * ROW_HEIGHT}"/>`;
  return [text(left, TOP - 10, title, "title"), ...bars, line];
}

function text(x: number, y: number, content: string, kind?: string): string {
  return `<text x="${Math.round(x)}" y="${y}"${kind ? ` class="${kind}"` : ""}>${content}</text>`;
}

function box(x: number, y: number, width: number, height: number, kind: string): string {
  return `<rect x="${x}" y="${y}" width="${width.toFixed(1)}" height="${height}" class="${kind}"/>`;
}
