import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { ROOT, SERVER } from "../client.js";

test("Neovim shows a mistake, completes, hovers and formats", () => {
  const options = ["--headless", "--clean", "-n", "-c", "luafile test/editor/neovim/session.lua"];
  const env = { ...process.env, WDSL_SERVER: JSON.stringify([process.execPath, ...SERVER]) };
  const printed = execFileSync("nvim", options, {
    cwd: ROOT,
    env,
    encoding: "utf8",
    timeout: 58_000,
  });
  expect(JSON.parse(printed)).toEqual({
    message: expect.stringContaining("`temp`"),
    underlined: "tmep",
    hover: expect.stringContaining("each row is in 4 windows"),
    text: expect.stringContaining(
      "&& temp > 40\n  -> window sliding(1m, 15s)\n  -> aggregate { n: count() }",
    ),
  });
});
