import { expect, test } from "vitest";
import { INT, listOf, nullable, STRING } from "../../../language/types.js";
import { StringKeys } from "../../../runtime/index.js";
import { startJob } from "../../support/job-driver.js";
import { planOf } from "../../support/load-job.js";
import { read, readersOf, record } from "./harness.js";

function batchOf(readers, text, prepare = () => {}) {
  const reader = readers.open({ format: "json", header: true });
  prepare(reader);
  const bytes = Buffer.from(text);
  reader.decode(bytes, 0, bytes.length, true);
  return reader;
}

test.each([true, false])("any name can be a field, rows kept: %s", (kept) => {
  const names = ["__proto__", "constructor", 'a"b\\', "温度", "*/ x\ny", "", "row"];
  const each = (value) => Object.fromEntries(names.map((name) => [name, value]));
  const type = record({
    ...each(STRING),
    inner: record(each(INT)),
    list: listOf(record(each(INT))),
  });
  const line = JSON.stringify({ ...each("x"), inner: each(1), list: [each(2)] });
  const { rows } = read(readersOf(type, { kept }), `${line}\n${line}\n`);
  expect(rows.map((row) => JSON.stringify(row))).toEqual([line, line]);
});

test.each([true, false])("a row is fresh only if rows are kept: %s", (kept) => {
  const readers = readersOf(record({ at: record({ x: INT }) }), { kept });
  const reader = batchOf(readers, '{"at":{"x":1}}\n{"at":{"x":2}}\n');
  const first = reader.row(0);
  const { at } = first;
  expect(reader.row(1) === first).toBe(!kept);
  expect(at).toEqual({ x: 1 });
});

test("an unused field is checked, but not built", () => {
  const readers = readersOf(record({ a: INT, b: STRING }), { used: ["a"] });
  expect(read(readers, '{"a":1,"b":"x"}\n{"a":2,"b":[]}\n')).toMatchObject({
    rows: [{ a: 1, b: "" }],
    bad: [{ line: 2, field: "b" }],
  });
});

test("a row selects its key in the job's table, however the key is spelled", () => {
  const keys = new StringKeys();
  const readers = readersOf(record({ k: nullable(STRING) }), { keys: ["k"] });
  const text = '{"k":"é"}\n{"k":"\\u00e9"}\n{"k":null}\n{"k":7}\n';
  const reader = batchOf(readers, text, (opened) => opened.internInto(["k"], keys));
  const rows = [0, 1, 2, 3].map((index) => [reader.row(index).k, keys.selected]);
  expect(rows).toEqual(["é", "é", null, "7"].map((key) => [key, keys.idOf(key)]));
});

test("describes a row by the fields that were decoded, zeros included", () => {
  const type = record({ k: STRING, n: INT, gone: nullable(INT), unread: STRING });
  const readers = readersOf(type, { used: ["n", "gone"], keys: ["k"] });
  const reader = batchOf(readers, '{"k":"a","n":0,"unread":"x"}\n');
  expect(reader.describe(0)).toBe('{ k: "a", n: 0, gone: null, … }');
});

test("lists the source's fields", () => {
  expect(readersOf(record({ a: listOf(nullable(INT)) })).fields).toEqual([
    { name: "a", type: "[int?]", element: { type: "int?" } },
  ]);
});

test("a nested key is interned, unless its record may be null", () => {
  const text = `source rows { device: { site: string?, id: string }, spare: { id: string }? }
    output a = rows -> map { d: device } -> keyBy d.id -> window count(2) -> aggregate { id }
    output b = rows -> keyBy device.site, other: spare.id -> window count(2) -> aggregate { site }`;
  expect(planOf(text).sources[0].keyPaths).toEqual([
    ["device", "id"],
    ["device", "site"],
  ]);
  const job = startJob(text);
  const reader = job.definition.sources[0].readers.open({ format: "json", header: true });
  const [port] = job.engine.sources;
  port.attach(reader);
  const bytes = Buffer.from('{"device":{"id":"x"}}\n{"device":{"id":"y","site":"s"}}\n');
  reader.decode(bytes, 0, bytes.length, true);
  for (const index of [0, 1]) port.pushRead(reader.row(index));
  job.send({ device: { site: null, id: "y" }, spare: null });
  expect([job.take("a"), job.take("b")]).toEqual([[{ id: "y" }], [{ site: null }]]);
});
