// Calls the wdsl command from its sources, in a temporary folder.
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath, pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";

const file = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const TSX = pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;

export const sortedLines = (lines: string) => lines.split("\n").filter(Boolean).sort();

/** It is removed when the test ends. */
export function workspace(files: Record<string, string> = {}) {
  const folder = fs.mkdtempSync(join(tmpdir(), "wdsl-test-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  const path = (name: string) => join(folder, name);
  const write = (name: string, content: string) => fs.writeFileSync(path(name), content);
  for (const [name, content] of Object.entries(files)) write(name, content);

  function start(words: string[], environment = {}) {
    const child = spawn(
      process.execPath,
      ["--import", TSX, file("../../../compiler/cli/main.ts"), ...words],
      {
        cwd: folder,
        env: { ...process.env, XDG_CACHE_HOME: file("../../../.cache"), ...environment },
      },
    );
    onTestFinished(() => void child.kill());
    return child;
  }

  async function wdsl(words: string[], { input = "", environment = {} } = {}) {
    const child = start(words, environment);
    child.stdin.on("error", () => {}).end(input);
    const [stdout, stderr, [status]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, "exit"),
    ]);
    return { status, stdout, stderr };
  }

  return { path, write, read: (name: string) => fs.readFileSync(path(name), "utf8"), start, wdsl };
}
