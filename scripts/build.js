// Builds the package into dist/. Types are checked by `npm run typecheck`, not here.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const FOLDERS = ["language", "compiler", "runtime"];

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

// Runners built in this checkout also land in dist/, and are left alone.
for (const folder of FOLDERS) rmSync(join("dist", folder), { recursive: true, force: true });

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "--project", "tsconfig.build.json"], { stdio: "inherit" });

for (const file of readdirSync("language", { recursive: true })) {
  if (/\.(ohm|wdsl)$/.test(file)) copyFileSync(join("language", file), join("dist/language", file));
}

const { RECIPE_FILE, grammarRecipe } = await import("../dist/language/syntax/ohm.js");
writeFileSync(RECIPE_FILE, grammarRecipe());

chmodSync("dist/compiler/cli/main.js", 0o755);
