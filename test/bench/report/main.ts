import { readFileSync, writeFileSync } from "node:fs";
import { Command } from "commander";
import { format, resolveConfig } from "prettier";
import { inProject } from "../folders.js";
import { readResults, RESULTS_FILE } from "../results.js";
import { chartOf } from "./chart.js";
import { figuresOf } from "./tables.js";

const PAGE = inProject("docs/performance.md");
const CHART = "performance.svg";
const MARKED = /(<!-- figures -->)[^]*(<!-- end of figures -->)/;

const command: Command = new Command("npm run bench:report --")
  .option("--results <file>", "what `npm run bench` wrote", RESULTS_FILE)
  .parse();
const file = command.opts<{ results: string }>().results;
const results = readResults(file);
if (!results) command.error(`${file} does not exist. Run \`npm run bench\` first.`);
const page = readFileSync(PAGE, "utf8");
if (!MARKED.test(page)) command.error(`${PAGE} has lost the markers around its figures.`);

const figures = figuresOf(results, CHART);
const filled = page.replace(MARKED, (_, start, end) => `${start}\n\n${figures}\n\n${end}`);
writeFileSync(PAGE, await format(filled, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
writeFileSync(inProject(`docs/${CHART}`), chartOf(results));
console.log(`Wrote docs/performance.md and docs/${CHART}`);
