import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { analyze } from "../../../language/index.js";

const FILE = new URL("../../../language/editors/vscode/snippets.json", import.meta.url);
const snippets = Object.values(JSON.parse(readFileSync(FILE, "utf8")));

const READINGS = "source readings { sensor: string, at: timestamp, temp: float } eventTime(at)";
const ALARMS = "source alarms { sensor: string, at: timestamp, level: int } eventTime(at)";
const using = (stages) => `${READINGS}\noutput result = readings -> ${stages}`;
const COUNT = "aggregate { n: count() }";

/** The rest of a job that uses each snippet. */
const SURROUNDINGS = {
  job: "",
  source: "output result = readings",
  tumbling: READINGS,
  sliding: READINGS,
  session: READINGS,
  join: `${READINGS}\n${ALARMS}`,
  fn: using("map { twice: double(temp) }"),
  aggregate: using("window session(1m) -> aggregate { sum: total(temp) }"),
  trigger: using(`window tumbling(1m) -> trigger atEnd() -> ${COUNT}`),
  evictor: using(`window tumbling(1m) -> evictor keepSome() -> ${COUNT}`),
  assigner: using(`window every(1m) -> ${COUNT}`),
  test: using("keyBy sensor -> window tumbling(1m) -> aggregate { sensor, n: count() }"),
};

/** What is left when every placeholder is accepted as it stands. */
function expand(body) {
  const defaults = new Map();
  const text = body.join("\n").replace(/\$\{(\d+):([^}]*)\}/g, (_, stop, value) => {
    defaults.set(stop, value);
    return value;
  });
  return text.replace(/\$(\d+)/g, (_, stop) => defaults.get(stop) ?? "");
}

test.each(snippets)("$prefix gives no error or warning", ({ prefix, body }) => {
  const text = `${SURROUNDINGS[prefix]}\n${expand(body)}\n`;
  const { diagnostics } = analyze({ name: "job.wdsl", text });
  expect(
    diagnostics.map(({ message }) => message),
    text,
  ).toEqual([]);
});
