import { describe, expect, it } from "vitest";
import { Prelude } from "../../../language/index.js";
import { describeType, FLOAT, STRING } from "../../../language/types.js";
import { jobOf, programOf, READINGS, windowOf } from "./support.js";

const COUNT = "aggregate { n: count() }";
const rowTypeOf = (text: string) => describeType(programOf(text).outputs[0].stream.rowType);

it("checks a job with every stage", () => {
  const { outputs } = programOf(`
    output stragglers = tooLate
    output perMinute = readings
      -> filter temp != null
      -> keyBy sensor
      -> window tumbling(1m)
      -> trigger continuous(10s)
      -> evictor count(500)
      -> allowedLateness 30s
      -> lateData tooLate
      -> aggregate { sensor, start: window.start, n: count(), mean: avg(temp) }
    source readings { sensor: string, at: timestamp, temp: float? } eventTime(at, outOfOrder: 2s)`);
  const [late, perMinute] = outputs.map((output) => output.stream);
  expect(describeType(perMinute.rowType)).toBe(
    "{ sensor: string, start: timestamp, n: int, mean: float? }",
  );
  expect(describeType(late.rowType)).toBe("{ sensor: string, at: timestamp, temp: float }");
  expect(late.kind === "late" && late.of).toBe(perMinute);
  expect(perMinute).toMatchObject({
    window: {
      allowedLateness: 30_000,
      trigger: { builtIn: { name: "continuousEventTime", constants: { interval: 10_000 } } },
    },
  });
});

describe("built-in aggregates", () => {
  const calls = [
    ["count()", "int"],
    ["count(temp, where: n > 1)", "int"],
    ["sum(n)", "int"],
    ["sum(temp)", "float"],
    ["sum(1)", "int"],
    ["sum(at - at)", "duration"],
    ["avg(n)", "float?"],
    ["avg(at - at)", "duration?"],
    ["min(sensor)", "string?"],
    ["max(at)", "timestamp?"],
    ["first({ n })", "{ n: int }?"],
    ["last(temp)", "float?"],
    ["minBy(sensor, temp)", "string?"],
    ["maxBy(by: n, value: [n])", "[int]?"],
    ["variance(n)", "float?"],
    ["stddev(temp)", "float?"],
    ["countDistinct(sensor)", "int"],
    ["approxDistinct(n)", "int"],
    ["median(temp)", "float?"],
    ["percentile(n, 0.95)", "float?"],
    ["approxPercentile(temp, 1)", "float?"],
    ["collect(temp)", "[float]"],
    ["top(3, sensor, temp, ties: true)", "[string]"],
  ];

  it.each(calls)("%s is %s, and can merge", (call, type) => {
    expect(rowTypeOf(jobOf(`window session(1m) -> aggregate { value: ${call} }`))).toBe(
      `{ value: ${type} }`,
    );
  });

  it("are all listed above", () => {
    expect(new Set(calls.map(([call]) => call.split("(")[0]))).toEqual(
      new Set(new Prelude().names("aggregate")),
    );
  });

  it("take constants into their bodies, skip nulls, and are shared when repeated", () => {
    const { incremental } = windowOf(
      jobOf(
        "window count(5) -> aggregate { a: count(), b: count() + 1, p: percentile(temp, 0.5) }",
      ),
    );
    expect(incremental).toMatchObject({
      aggregates: [
        { inputs: [] },
        {
          builtIn: { constants: { p: 0.5 } },
          inputs: [{ parameter: { type: FLOAT }, value: { type: { kind: "nullable" } } }],
        },
      ],
    });
  });
});

describe("windows", () => {
  it.each([
    [
      "tumbling(1d, offset: -8h)",
      {
        assigner: { size: 86_400_000, offset: -28_800_000 },
        domain: "event",
        trigger: { name: "eventTime" },
      },
    ],
    [
      "sliding(slide: 15m, size: 1h, time: processing)",
      { assigner: { slide: 900_000 }, trigger: { name: "processingTime" } },
    ],
    ["session(n * 1s)", { assigner: { gap: { kind: "binary" } } }],
    [
      "cumulate(1h, 10m, emitEmpty: true, expireAfter: 1s)",
      { emitEmpty: true, expiry: { after: 1000, domain: "event" } },
    ],
    [
      'calendar(week, zone: "Europe/Berlin")',
      { assigner: { unit: "week", zone: "Europe/Berlin" } },
    ],
    [
      "count(3, expireAfter: 1s, time: processing)",
      {
        trigger: { kind: "purging", inner: { builtIn: { constants: { n: 3 } } } },
        expiry: { domain: "processing" },
      },
    ],
    [
      "count(5, 2)",
      {
        trigger: { builtIn: { constants: { n: 2 } } },
        evictor: { builtIn: { constants: { n: 5 } } },
      },
    ],
    ["global() -> trigger never()", { trigger: { name: "never" } }],
    [
      "global() -> trigger any(endOfInput(), continuous(1s, time: processing))",
      { trigger: { parts: [{ name: "endOfInput" }, { name: "continuousProcessingTime" }] } },
    ],
    [
      "global() -> trigger purging(timeout(count(100), 5s, resetOnElement: true))",
      { trigger: { inner: { after: 5000, resetOnElement: true, clearOnTimeout: true } } },
    ],
    [
      "global() -> trigger delta(2, (old, new) => new.temp - old.temp) -> evictor time(10s, after: true)",
      { evictor: { after: {}, builtIn: { constants: { span: 10_000, after: true } } } },
    ],
    [
      "tumbling(1m) -> evictor delta(5s, (e, last) => last.at - e.at)",
      { evictor: { before: { body: [{ kind: "let" }, { kind: "return" }] } } },
    ],
  ])("%s", (stages, expected) => {
    expect(windowOf(jobOf(`window ${stages} -> ${COUNT}`))).toMatchObject(expected);
  });

  it.each([
    ["tumbling(1m)", "event"],
    ["tumbling(1m, time: processing)", "processing"],
    ["count(5)", undefined],
  ])("the results of %s have time %s", (window, time) => {
    expect(programOf(jobOf(`window ${window} -> ${COUNT}`)).outputs[0].stream.time).toBe(time);
  });

  it.each([
    ["reduce (a, b) => b.temp > a.temp ? b : a -> map { temp }", "{ temp: float? }"],
    [
      "fold 0, (total, e) => total + (e.temp ?? 0) -> process (total) { emit { sensor, total } }",
      "{ sensor: string, total: float }",
    ],
    ["fold [], (all, e) => all.concat([e.n]) -> flatMap row -> map { n: row }", "{ n: int }"],
    ["aggregate max(temp) -> filter row != null -> map { top: row }", "{ top: float }"],
    [
      "aggregate { i: pane.index, t: pane.timing, watermark, now }",
      "{ i: int, t: string, watermark: timestamp, now: timestamp }",
    ],
    [
      "process (rows) { state hot = 0; keyState best = 0.0; for r in rows { if r.temp > best { hot += 1 } }; emit { sensor, end: window.end, hot } }",
      "{ sensor: string, end: timestamp, hot: int }",
    ],
  ])("%s gives %s", (stages, type) => {
    expect(rowTypeOf(jobOf(`keyBy sensor -> window tumbling(1m) -> ${stages}`))).toBe(type);
  });
});

describe("a job's own pieces", () => {
  it("are checked where they are used", () => {
    const pieces = `
      const limit = 40.0
      fn fahrenheit(c: float): float { return c * 1.8 + 32 }
      aggregate sumOfSquares(x: float): float {
        state total = 0.0
        add { total += x * x }
        merge(other) { total += other.total }
        result { return total }
      }
      trigger everyOrEnd(n: int = 7) {
        state seen = 0
        onElement(e) {
          setEventTimer(window.end - 1ms)
          seen += 1
          if seen >= n { seen = 0; return fire }
        }
        onEventTime(t) { if t == window.end - 1ms { return fire } }
        onMerge(other) { seen += other.seen }
      }
      evictor dropBelow(lowest: float) {
        before(rows) { return rows.filter(r => r.temp >= lowest) }
      }
      assigner firstHalf(period: duration) {
        assign(e, t) {
          let start = floor(t, period)
          if t < start + period / 2 { emit { start, end: start + period / 2 } }
        }
      }`;
    const stages =
      "window firstHalf(1m) -> trigger everyOrEnd() -> evictor dropBelow(limit) -> aggregate { s: sumOfSquares(fahrenheit(temp)) }";
    const window = windowOf(jobOf(stages, pieces));
    expect(window).toMatchObject({
      assigner: { name: "firstHalf" },
      trigger: { name: "everyOrEnd" },
      evictor: { name: "dropBelow" },
    });
    expect(describeType(window.resultType)).toBe("{ s: float }");
    expect(rowTypeOf(jobOf("map { n }", pieces))).toBe("{ n: int }");
  });

  it("hide built-in ones, but do not change what a window implies", () => {
    const pieces =
      "trigger count(n: int) { onElement(e) { return fireAndPurge } }\nfn sum(a: int): string { return string(a) }";
    expect(windowOf(jobOf(`window count(5, 2) -> ${COUNT}`, pieces)).trigger).toMatchObject({
      builtIn: { name: "count" },
    });
    const own = windowOf(
      jobOf("window global() -> trigger count(2) -> aggregate { s: sum(count()) }", pieces),
    );
    expect(own.trigger).toMatchObject({ name: "count", builtIn: undefined });
    expect(describeType(own.resultType)).toBe("{ s: string }");
  });
});

describe("several streams", () => {
  const sources = `${READINGS}source alarms { device: string, at: timestamp, n: float } eventTime(at)\n`;

  it("widens a union's inputs to one type", () => {
    const text = `${sources}stream a = readings -> map { n }\nstream b = alarms -> map { n }\noutput o = union(a, b)`;
    expect(programOf(text).outputs[0].stream).toMatchObject({
      inputs: ["o", "b"].map((name) => ({ name, rowType: { fields: [{ type: FLOAT }] } })),
    });
  });

  it.each([
    ["join(readings, alarms) -> keyBy n", "map { n, d: alarms.device }", "{ n: float, d: string }"],
    [
      "join(r: readings, a: alarms, kind: left) -> keyBy r.sensor == a.device",
      "map { sensor, a.at }",
      "{ sensor: string, at: timestamp? }",
    ],
    [
      "join(r: readings, a: alarms) -> keyBy id: a.device == r.sensor",
      "aggregate { id, s: sum(r.n) }",
      "{ id: string, s: int }",
    ],
    [
      "coGroup(r: readings, a: alarms)",
      "process (rows) { for e in rows { emit { e.r.n } } }",
      "{ n: int? }",
    ],
  ])("%s", (head, windowFunction, type) => {
    expect(
      rowTypeOf(`${sources}output o = ${head} -> window tumbling(1m) -> ${windowFunction}`),
    ).toBe(type);
  });
});

it("takes an import's signature from the host", () => {
  const resolveImport = (module: string, name: string) => ({
    parameters: [{ name: `${module} ${name}`, type: FLOAT }],
    result: STRING,
  });
  const text = jobOf("map { cell: hash(n) }", 'import { geohash as hash } from "./geo.ts"');
  const callee = { name: "geohash", parameters: [{ name: "./geo.ts geohash" }] };
  expect(programOf(text, { resolveImport }).outputs[0].stream).toMatchObject({
    value: { entries: [{ value: { callee, type: STRING } }] },
  });
});

it("reads a test's steps", () => {
  const { tests } =
    programOf(`${jobOf("window tumbling(1m) -> aggregate { start: window.start, n: count() }")}
    const base = { sensor: "a", n: 1 }
    test "counts" {
      send({ ...base, at: 5s }, { ...base, at: "1970-01-01 00:00:06", temp: 2 })
      watermark(readings, 1m)
      clock(2m)
      expect(o, { start: 0s })
      end()
      expect()
    }`);
  expect(tests[0].steps).toMatchObject([
    {
      kind: "send",
      rows: [
        { sensor: "a", at: 5000, temp: null, n: 1 },
        { at: 6000, temp: 2 },
      ],
    },
    { kind: "watermark", time: 60_000, source: { name: "readings" } },
    { kind: "clock", time: 120_000 },
    { kind: "expect", rows: [{ start: 0 }] },
    { kind: "end" },
    { kind: "expect", rows: [] },
  ]);
});
