import { expect, test } from "vitest";
import { firstDifference } from "./compare.js";

const expected = '{"k":"a","n":2000000000,"sum":0.3}\n{"k":"b"}\n';

test("row order and the last digits of a float do not matter", () => {
  const actual = '{"k":"b"}\n{"k":"a","n":2000000000,"sum":0.30000000000000004}\n';
  expect(firstDifference(expected, actual)).toBeUndefined();
});

test.each([
  ["0.3", "0.3001"],
  ["0.3", "null"],
  ["2000000000", "2000000001"],
  ['"b"', '"c"'],
  ['"b"', '"b","extra":1'],
  ['{"k":"b"}\n', ""],
])("changing %j to %j is a difference", (before, after) => {
  expect(firstDifference(expected, expected.replace(before, after))).toBeDefined();
});
