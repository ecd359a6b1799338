// Generated Java gives the values and the faults that generated TypeScript gives.
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { PARAMETERS, RandomCode, TYPES } from "../compiler/code/random-code.js";
import { expression } from "../compiler/code/random-text.js";
import { node, read, recordOf } from "../compiler/code/trees.js";
import { check } from "../language/code/harness.js";
import { type Case, runOnBoth } from "./code/both-targets.js";
import * as library from "./code/library-cases.js";

const seed = Number(process.env.CODE_SEED ?? 1);
const count = Number(process.env.CODE_CASES ?? 200);

function randomBlocks(): Case[] {
  const random = new RandomCode(seed);
  const type = recordOf(Object.fromEntries(PARAMETERS.map(({ name, type }) => [name, type])));
  const parameter = { name: "all", type };
  const inputs = Array.from({ length: 12 }, () => random.value(type));
  const unpack = PARAMETERS.map((variable) => {
    const form = { kind: "field", record: read(parameter), name: variable.name };
    return { kind: "let", variable, value: node(variable.type, form) } as const;
  });
  return Array.from({ length: count }, (_, index) => {
    const result = random.pick(TYPES);
    const body = [...unpack, ...random.block(result, 2, PARAMETERS)];
    return { label: `block ${index}`, inputs, steps: [{ parameter, result, body }] };
  });
}

function randomTexts(): Case[] {
  const inputs = library.ROWS.filter(({ at }) => Math.abs(at) < 2e12).slice(0, 12);
  return [...new Set(fc.sample(expression, { seed, numRuns: count * 10 }))].flatMap((text) => {
    const { value, diagnostics } = check(`const value = ${text}`);
    const isRefused = diagnostics.some(({ severity }) => severity === "error");
    return isRefused ? [] : [library.caseOf(text, value, inputs)];
  });
}

function libraryCalls(): Case[] {
  return library.LIBRARY_TEXTS.map((text) => {
    const { value, diagnostics, rendered } = check(`const value = ${text}`);
    if (diagnostics.some(({ severity }) => severity === "error")) throw new Error(rendered);
    return library.caseOf(text, value);
  });
}

const groups = {
  "random blocks": randomBlocks(),
  "random checked expressions": randomTexts(),
  "library functions": libraryCalls(),
  "numbers as text": [library.numberTextCase()],
  collections: library.collectionCases(),
  "wide records": [library.wideRecordCase()],
};

const endlessCase = library.caseOf("at - at", check("const value = at - at").value, [
  { ...library.ROWS[0], at: Infinity },
]);

let outcomes: Awaited<ReturnType<typeof runOnBoth>>;
beforeAll(async () => {
  outcomes = await runOnBoth([...Object.values(groups).flat(), endlessCase]);
});

/** The last bit of a power differs even between versions of Node. */
function isLastBitOfPower({ label, node, java }: (typeof outcomes)[number]) {
  if (label !== "pow(x, mx)" || ![node, java].every((text) => /^f-?\d+$/.test(text))) return false;
  return [1n, -1n].includes(BigInt(node.slice(1)) - BigInt(java.slice(1)));
}

/** No long holds a time 292 million years away, so there the Java job stops. */
function isPastLong({ node, java }: (typeof outcomes)[number]) {
  return java.startsWith("time-overflow") && /^-?\d{19,}$/.test(node);
}

test.each(Object.entries(groups))("%s agree", (_, cases) => {
  const labels = new Set(cases.map(({ label }) => label));
  const compared = outcomes.filter(({ label }) => labels.has(label));
  expect(compared.length).toBeGreaterThan(cases.length);
  const different = compared.filter(
    (one) => one.java !== one.node && !isPastLong(one) && !isLastBitOfPower(one),
  );
  const examples = new Map(different.map((one) => [one.label, one]));
  const lines = [...examples.values()].map(
    ({ label, input, node, java }) =>
      `${label}: ${java.slice(0, 200)} in place of ${node.slice(0, 200)} for ${JSON.stringify(input)?.slice(0, 300)}`,
  );
  expect(lines).toEqual([]);
});

test("the end of time minus itself, which is NaN on Node, stops a Java job", () => {
  const { node, java } = outcomes.at(-1)!;
  expect([node, java]).toEqual(["NaN", "not-finite 'job.wdsl:1:1: NaN is not a duration'"]);
});
