import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { differenceOf, digestOf } from "./compare.js";

const folder = mkdtempSync(join(tmpdir(), "wdsl-compare-"));
afterAll(() => rmSync(folder, { recursive: true }));

function digest(text) {
  writeFileSync(join(folder, "rows"), text);
  return digestOf(join(folder, "rows"));
}

const expected = '{"k":"a","n":2000000000,"total":0.3,"highest":12}\n{"k":"b"}\n';

test("row order, a float's spelling and its last digits do not matter", () => {
  const actual =
    '{"k":"b"}\n{"k":"a","n":2000000000,"total":0.30000000000000004,"highest":1.2E1}\n';
  expect(differenceOf(digest(expected), digest(actual))).toBeUndefined();
});

test.each([
  ["0.3", "0.300000003"],
  ["0.3", "null"],
  ["12", "-12"],
  ["2000000000", "2000000001"],
  ['"b"', '"c"'],
  ['"b"', '"b","extra":1'],
  ['{"k":"b"}\n', ""],
])("changing %j to %j is a difference", (before, after) => {
  expect(differenceOf(digest(expected), digest(expected.replace(before, after)))).toBeDefined();
});

test("rows that straddle two reads count once", () => {
  const rows = Array.from({ length: 200_000 }, (_, n) => `{"n":${n},"total":${n / 8}}\n`);
  const forwards = digest(rows.join(""));
  expect(forwards.rows).toBe(rows.length);
  expect(differenceOf(forwards, digest(rows.reverse().join("")))).toBeUndefined();
});
