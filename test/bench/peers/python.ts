import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "../folders.js";
import type { Command } from "../measure.js";

export const VERSIONS = { duckdb: "2.0.1", polars: "2.2.0" } as const;

/** A Python that has the package, installed on first use. It leaves no bytecode in the project. */
export function pythonWith(name: keyof typeof VERSIONS): Command {
  const folder = cacheFolder(`${name}-${VERSIONS[name]}`);
  const python = join(folder, "bin", "python");
  const mark = join(folder, "installed");
  if (!existsSync(mark)) {
    const install = ["-m", "pip", "install", "--quiet", `${name}==${VERSIONS[name]}`];
    execFileSync("python3", ["-m", "venv", folder], { stdio: "inherit" });
    execFileSync(python, install, { stdio: "inherit" });
    writeFileSync(mark, "");
  }
  return [python, "-B"];
}
