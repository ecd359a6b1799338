import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatJob } from "../../../language/format/index.js";
import { meaningOf } from "../../../language/format/meaning.js";
import { Diagnostics, parse } from "../../../language/index.js";
import { splitDeclarations } from "../../../language/syntax/split.js";
import { scan } from "../../../language/syntax/tokens.js";
import { seeds, timeout } from "../../properties/support.js";
import { findExamples } from "../../support/examples.js";
import { randomCase } from "../../support/random-jobs/index.js";

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), "utf8");
const docs = readdirSync(new URL("../../../docs", import.meta.url))
  .filter((name) => name.endsWith(".md"))
  .flatMap((name) => [...read(`docs/${name}`).matchAll(/^```wdsl.*\n([^]*?)^```/gm)]);

const SAME_LINE = [" ", " ", " ", "\t  ", " /* # */ ", " /* # */ /* #\u0020*/ "];
const NEW_LINE = [
  "\n",
  "\n\n\n",
  " // #\n",
  "\n// #  \n\n",
  " /* #\n */",
  "\n/* # */",
  " /* # */\n",
];

function meaning(text: string) {
  const diagnostics = new Diagnostics();
  const tree = parse({ name: "job.wdsl", text }, diagnostics);
  return diagnostics.all.length === 0 ? meaningOf(tree) : undefined;
}

/** Any gap may get a comment. A line end is added only where it leaves the text a job. */
function scramble(text: string, seed: number) {
  const { tokens } = scan(text, new Diagnostics());
  const rolls = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: tokens.length });
  const scrambled = tokens.map((token, at) => {
    const roll = rolls[at];
    const before = tokens[at - 1]?.text ?? "";
    const mayBreak = token.kind === "mark" && !/^[-([{]$/.test(token.text) && before !== "return";
    const opens = /^([-+*/([{,:=<>]|=>|&&|->)$/.test(before);
    const breaks = token.startsLine || (roll % 5 === 0 && (mayBreak || opens));
    const gaps = breaks ? NEW_LINE : SAME_LINE;
    const gap = roll % 11 > 3 + (seed % 8) ? gaps[0] : gaps[(roll >> 4) % gaps.length];
    return (
      gap.replaceAll("#", `note ${at}`) + (breaks && token.indent > 0 ? "   " : "") + token.text
    );
  });
  return scrambled.join("");
}

function declarationsOf(text: string) {
  return splitDeclarations(scan(text, new Diagnostics()).tokens).map((tokens) =>
    text.slice(tokens[0].span.start, tokens.at(-1).span.end),
  );
}

test.each([
  ["random jobs", (seed) => [randomCase(seed).text]],
  ["examples", () => findExamples().map(({ job }) => readFileSync(job, "utf8"))],
  ["the manual's jobs", () => docs.map((found) => found[1])],
  ["the prelude", () => declarationsOf(read("language/prelude.wdsl"))],
])("scrambled %s keep their code and comments, and settle", { timeout }, (_, jobsFor) => {
  let checked = 0;
  for (const seed of seeds(6)) {
    const jobs = jobsFor(seed);
    const text = scramble(jobs[(seed * 7919) % jobs.length], seed);
    const before = meaning(text);
    if (before === undefined) continue;
    let formatted;
    expect(() => (formatted = formatJob(text)), `seed ${seed}:\n${text}`).not.toThrow();
    expect(meaning(formatted), `seed ${seed}`).toBe(before);
    expect(formatJob(formatted), `seed ${seed}`).toBe(formatted);
    checked++;
  }
  expect(checked).toBeGreaterThan(seeds(6).length / 2);
});

test("the comparison sees a changed operator, a regrouping and a lost comment", () => {
  const jobs = ["a - b - c // d", "a - b + c // d", "a - (b - c) // d", "a - b - c"];
  expect(new Set(jobs.map((job) => meaning(`const x = ${job}`))).size).toBe(jobs.length);
});
