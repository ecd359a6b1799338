// Preloaded into a measured Node process: reports its peak resident kibibytes on descriptor 3.
/* eslint-disable @typescript-eslint/no-require-imports -- an ES module would add to the time */
const { existsSync, readFileSync, writeSync } = require("node:fs");
const process = require("node:process");

process.on("exit", () => {
  // On Linux, maxRSS starts from the size of the parent process.
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  writeSync(3, /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? String(process.resourceUsage().maxRSS));
});
