import { expect, test, vi } from "vitest";
import { finishBundle } from "../../compiler/finish-bundle.js";

test("only our own variables that nothing assigns to become constants", async () => {
  vi.stubEnv("WDSL_DEBUG", "1");
  const bundle = [
    "// ours.ts",
    ...["fixed", "set", "counted", "added", "unpacked"].map((name) => `var ${name} = 0;`),
    "function change() { set = 1; counted++; added += 1; [unpacked] = [1]; }",
    "// theirs.ts",
    "var foreign = 0;",
    "change(fixed, set, counted, added, unpacked, foreign);",
  ].join("\n");
  const files = new Set(["ours.ts", "theirs.ts"]);
  const code = await finishBundle(bundle, files, (file) => file === "ours.ts");
  expect(code.match(/const \w+/g)).toEqual(["const fixed"]);
  expect(code).not.toContain(".ts");
});
