import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { spawnSync } from "node:child_process";
import { afterAll, expect, test } from "vitest";
import { analyzeJob } from "../../compiler/analyze.js";
import { Imports } from "../../compiler/imports/index.js";
import { compile } from "../../compiler/index.js";
import { describeType } from "../../language/types.js";

const FILES = {
  "all.ts": `
    interface Tree { children: Tree[] }
    export const plain = (a: number, b: string, c: boolean) => (a > 0 && c ? b : undefined);
    export function nested(p: { x?: number; tags: readonly (string | null)[] }, n = 1) {
      return [{ size: p.x ? "big" as const : "small" as const, n }];
    }
    export async function waits() { return 1; }
    export function generic<T>(x: T) { return x; }
    export function twice(x: string): string;
    export function twice(x: number): number;
    export function twice(x: unknown) { return x; }
    export function loose(x) { return 1; }
    export function parsed() { return { value: JSON.parse("1") }; }
    export function dated(d: Date) { return 1; }
    export function narrow(unit: "m" | "km") { return 1; }
    export function tree(t: Tree) { return 1; }
    export function many(...xs: number[]) { return 1; }
    export function nothing() {}
    export const limit = 1;`,
  "outer.ts": 'export { f } from "./wrong.js";',
  "wrong.ts": 'export function f(): number {\n  return "1";\n}',
  "geo.js": 'export const label = () => "stale";',
  "geo.ts": `
    import { basename } from "node:path";
    import { shout } from "loud";
    import { mark } from "./mark.js";
    export function label(path: string, suffix = "?"): string {
      if (path === "bad") throw new Error("no such place");
      return shout(basename(path)) + suffix + mark;
    }
    export function least(xs: number[]): number { return xs.sort()[0]; }`,
  "shapes.ts": `
    interface Point { x: number }
    export const show = (row: { k: string; points: Point[]; home: Point | null }) => JSON.stringify(row);`,
  "mark.ts": 'export const mark = "!";',
  "node_modules/loud/package.json": '{ "name": "loud" }',
  "node_modules/loud/index.js": 'require("node:os"); exports.shout = (s) => s.toUpperCase();',
};
const folder = fs.mkdtempSync(join(tmpdir(), "wdsl-test-"));
for (const [name, text] of Object.entries(FILES)) {
  fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
  fs.writeFileSync(join(folder, name), text);
}
afterAll(() => fs.rmSync(folder, { recursive: true }));

const CASES = [
  ["./all.ts", "plain", "(float, string, bool) string?"],
  ["./all.ts", "nested", "({ x: float?, tags: [string?] }, float?) [{ size: string, n: float }]"],
  ["./all.ts", "waits", "it is async"],
  ["./all.ts", "generic", "it is generic"],
  ["./all.ts", "twice", "it is overloaded"],
  ["./all.ts", "loose", "parameter `x` has the type `any`"],
  ["./all.ts", "parsed", "field `value` of its result has the type `any`"],
  ["./all.ts", "dated", "the type `Date`"],
  ["./all.ts", "narrow", "parameter `unit` has the type"],
  ["./all.ts", "tree", "contains itself"],
  ["./all.ts", "many", "rest parameter"],
  ["./all.ts", "nothing", "the type `void`"],
  ["./all.ts", "limit", "not a function"],
  ["./all.ts", "plian", "did you mean `plain`?"],
  ["./al.ts", "plain", 'did you mean "./all.ts"?'],
  ["./all", "plain", 'write "./all.ts"'],
  ["all.ts", "plain", 'write "./all.ts"'],
  ["absent", "f", "no package with types"],
  ["./outer.ts", "f", "wrong.ts:2:3: Type 'string' is not assignable"],
];
const imports = new Imports(
  folder,
  CASES.map(([module]) => module),
);

test.each(CASES)("%s %s: %s", (module, name, expected) => {
  const { problem, hint, parameters, result } = imports.resolve(module, name);
  const types = parameters?.map(({ type }) => describeType(type)).join(", ");
  expect(problem ? `${problem}; ${hint}` : `(${types}) ${describeType(result)}`).toContain(
    expected,
  );
});

test("a job without imports needs no TypeScript project", async () => {
  const text = "source s { n: int }\noutput o = s -> filter n > 0";
  const { program, imports } = await analyzeJob({ name: "job.wdsl", text });
  expect([program.outputs.length, imports]).toEqual([1, undefined]);
});

test("imports are bundled, get copies, and fail at the job's line and the input's row", async () => {
  const text = `import { label, least } from "./geo.ts"
source s { path: string, xs: [int] }
output o = s -> map { a: label(path), b: label(path, "."), low: least(xs), xs }`;
  const { diagnostics, module, runner } = await compile({ name: join(folder, "job.wdsl"), text });
  expect(diagnostics).toEqual([]);
  expect(module).toContain('from "./geo.js"');
  expect(runner.importedFiles).toContain(join(folder, "mark.ts"));
  fs.writeFileSync(join(folder, "job.mjs"), runner.code);
  const run = (input) =>
    spawnSync(process.execPath, [join(folder, "job.mjs")], { input, encoding: "utf8" });

  const { stdout, stderr } = run('{"path":"a/b","xs":[2,1]}\n{"path":"bad","xs":[1]}\n');
  expect(JSON.parse(stdout)).toEqual({ a: "B?!", b: "B.!", low: 1, xs: [2, 1] });
  expect(stderr).toMatch(/^job.wdsl:3:26: .*label failed: no such place\n.*row at .*:2\n/);
  expect(run('{"path":"a","xs":[]}\n').stderr).toContain("least failed: it gave undefined");
});

test("a record parameter takes a wider row, and sees only its own fields", async () => {
  const text = `import { show } from "./shapes.ts"
source s { n: int, home: { y: int, x: int }?, points: [{ x: int, y: int }], k: string }
output o = s -> map { a: show(row), b: show({ ...row, home: null }) }`;
  const name = join(folder, "wide.wdsl");
  const { diagnostics, runner } = await compile({ name, text });
  expect(diagnostics).toEqual([]);
  fs.writeFileSync(join(folder, "wide.mjs"), runner.code);
  const input = '{"n":1,"home":{"x":2,"y":3},"points":[{"x":4,"y":5}],"k":"a"}';
  const { stdout } = spawnSync(process.execPath, [join(folder, "wide.mjs")], { input });
  expect(JSON.parse(stdout)).toEqual({
    a: '{"k":"a","points":[{"x":4}],"home":{"x":2}}',
    b: '{"k":"a","points":[{"x":4}],"home":null}',
  });
  const narrow = await analyzeJob({ name, text: text.replace(", k: string", "") });
  expect(narrow.diagnostics[0].message).toBe("this record lacks `k`");
});
