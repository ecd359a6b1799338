import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

// `npm install --global --install-links GIT-URL` runs this in a clone that has no dependencies.
if (!existsSync("node_modules/typescript")) {
  execSync("npm ci --global=false --include=dev --ignore-scripts", { stdio: "inherit" });
}

await import("./build.js");
