import { expect, test, vi } from "vitest";
import { finishBundle, membersToRename } from "../../compiler/finish-bundle.js";
import { INTERNAL_MEMBERS } from "../../compiler/internal-members.gen.js";
import { internalMembers } from "../../scripts/internal-members.js";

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
  const { code } = await finishBundle(bundle, files, (file) => file === "ours.ts");
  expect(code.match(/const \w+/g)).toEqual(["const fixed"]);
  expect(code).not.toContain(".ts");
});

test("a field's declaration goes only if its own constructor always sets it", async () => {
  vi.stubEnv("WDSL_DEBUG", "1");
  const bundle = `// ours.ts
var Thing = class {
  constructor(sure) {
    this.sure = sure;
    if (sure) {
      this.perhaps = 1;
    }
  }
  sure;
  perhaps;
  later = void 0;
  set() {
    this.later = 1;
  }
};
use(Thing);`;
  const { code } = await finishBundle(bundle, new Set(["ours.ts"]), () => true);
  expect(code).toContain("}}perhaps;later;set()");
});

test("every member that a runner renames is still internal", () => {
  const internal = new Set(internalMembers());
  const listed = INTERNAL_MEMBERS.trim().split(/\s+/);
  expect(listed.length).toBeGreaterThan(100);
  const exposed = listed.filter((name) => !internal.has(name));
  expect(exposed, "run `npm run build:members`").toEqual([]);
});

test("a job's field keeps its name, even if a member of the runtime has it too", () => {
  expect(membersToRename("").test("openSlot")).toBe(true);
  expect(membersToRename("row.openSlot = 1").test("openSlot")).toBe(false);
});
