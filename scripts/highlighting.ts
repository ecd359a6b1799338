import { writeFileSync } from "node:fs";
import { highlightingFiles } from "./highlighting-files.js";

for (const [path, text] of highlightingFiles()) writeFileSync(path, text);
