import { expect, it } from "vitest";
import { generatedText } from "../support/load-job.js";
import { randomCase } from "../support/random-jobs/index.js";
import { lintFaults, typeFaults } from "./static-checks.js";
import { seeds, timeout } from "./support.js";

function modules(usual: number) {
  return seeds(usual).map((seed) => {
    const { text } = randomCase(seed);
    const optimize = seed % 4 !== 0;
    return {
      origin: `Seed ${seed}, optimize: ${optimize}\n${text}`,
      code: generatedText(text, optimize),
    };
  });
}

it("generates code that type-checks strictly", { timeout }, () => {
  expect(typeFaults(modules(40)).join("\n\n")).toBe("");
});

it("generates code that passes the recommended lint rules", { timeout }, () => {
  expect(lintFaults(modules(8)).join("\n\n")).toBe("");
});

it("would notice code that does neither", () => {
  const code = 'import * as wdsl from "wdsl/runtime";\nconst unused: string = wdsl.NO_SLOT;';
  expect(typeFaults([{ origin: "", code }])).toEqual([expect.stringContaining("not assignable")]);
  expect(lintFaults([{ origin: "", code }])).toEqual([expect.stringContaining("no-unused-vars")]);
});
