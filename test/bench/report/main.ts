import { readFileSync, writeFileSync } from "node:fs";
import { Command } from "commander";
import { format, resolveConfig } from "prettier";
import { inProject } from "../folders.js";
import { readResults, RESULTS_FILE } from "../results.js";
import { chartOf } from "./chart.js";
import { verdictsOf } from "./goals.js";
import { figuresOf } from "./table.js";

const PAGE = inProject("docs/performance.md");
const CHART = "performance.svg";
const MARKED = /(<!-- figures -->)[^]*(<!-- end of figures -->)/;

const command: Command = new Command("npm run bench:report --")
  .option("--results <file>", "what `npm run bench` wrote", RESULTS_FILE)
  .option("--goals", "only print the goals, and leave the page alone")
  .parse();
const { results: file, goals } = command.opts<{ results: string; goals?: true }>();
const results = readResults(file);
if (!results) command.error(`${file} does not exist. Run \`npm run bench\` first.`);
console.log(verdictsOf(results));
for (const [name, { failures }] of Object.entries(results.cases)) {
  if (failures.length > 0) console.log(`${name} is left out: ${failures.join("; ")}`);
}
if (goals) process.exit();

const page = readFileSync(PAGE, "utf8");
if (!MARKED.test(page)) command.error(`${PAGE} has lost the markers around its figures.`);

const figures = figuresOf(results, CHART);
const filled = page.replace(MARKED, (_, start, end) => `${start}\n\n${figures}\n\n${end}`);
writeFileSync(PAGE, await format(filled, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
writeFileSync(inProject(`docs/${CHART}`), chartOf(results));
console.log(`Wrote docs/performance.md and docs/${CHART}`);
