import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

// Given a git URL and --global, npm runs this in a clone whose dependencies it has not installed.
if (!existsSync("node_modules/typescript")) {
  execSync("npm ci --global=false --include=dev --ignore-scripts", { stdio: "inherit" });
}

await import("./build.js");
