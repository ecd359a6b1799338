import { expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { LIMITS } from "../../language/syntax/limits.js";

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");

async function build(declarations) {
  const text = `source s0 { n: int }\n${declarations}`;
  const { diagnostics, runner } = await compile({ name: "job.wdsl", text });
  return runner ? "built" : diagnostics.map(({ code }) => code).join();
}

const sum = (operators) => `output o = s0 -> map { y: n${" + n".repeat(operators)} }`;

const functions = (count) => `fn f0(n: int): int { return n }
${lines(count, (i) => `fn f${i + 1}(n: int): int { return f${i}(n) + 1 }`)}
output o = s0 -> map { y: f${count}(n) }`;

const streams = (count, stages) => `
${lines(count, (i) => `stream s${i + 1} = s${i} ${lines(stages, () => "-> filter n > 0")}`)}
output o = s${count}`;

test.each([
  ["a sum at the limit", sum(LIMITS.chain), "built"],
  ["a sum past it", sum(LIMITS.chain + 1), "chain-too-long"],
  ["functions at the limit", functions(100), "built"],
  ["functions past it", functions(300), "declarations-too-deep"],
  ["streams at the limit", streams(4, LIMITS.stages / 4), "built"],
  ["streams with too many stages together", streams(6, LIMITS.stages / 4), "pipeline-too-long"],
  ["too many streams", streams(150, 1), "declarations-too-deep"],
])(
  "%s",
  async (_, declarations, outcome) => {
    expect(await build(declarations)).toBe(outcome);
  },
  60_000,
);
