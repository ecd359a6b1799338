// What people type who come from Flink or SQL, and what to write instead.

const stages = new Map([
  ["timeWindow", "window tumbling(1m)"],
  ["timeWindowAll", "window tumbling(1m)"],
  ["countWindow", "window count(100)"],
  ["countWindowAll", "window count(100)"],
  ["windowAll", "window"],
  ["tumbling", "window tumbling(1m)"],
  ["sliding", "window sliding(1h, 15m)"],
  ["session", "window session(30m)"],
  ["apply", "process"],
  ["sideOutputLateData", "lateData"],
  ["groupBy", "keyBy"],
  ["partitionBy", "keyBy"],
  ["where", "filter"],
  ["having", "filter"],
  ["select", "map"],
  ["project", "map"],
  ["count", "aggregate { n: count() }"],
  ...["sum", "min", "max", "avg"].map(
    (name) => [name, `aggregate { ${name}: ${name}(x) }`] as const,
  ),
  ...["minBy", "maxBy"].map((name) => [name, `aggregate ${name}(row, x)`] as const),
]);

const windows = new Map([
  ["tumble", "tumbling"],
  ["fixed", "tumbling"],
  ["timeWindow", "tumbling"],
  ["TumblingEventTimeWindows", "tumbling"],
  ["TumblingProcessingTimeWindows", "tumbling(1m, time: processing)"],
  ["hop", "sliding"],
  ["hopping", "sliding"],
  ["SlidingEventTimeWindows", "sliding"],
  ["SlidingProcessingTimeWindows", "sliding(1h, 15m, time: processing)"],
  ["EventTimeSessionWindows", "session"],
  ["ProcessingTimeSessionWindows", "session(30m, time: processing)"],
  ["countWindow", "count"],
  ["GlobalWindows", "global"],
]);

const triggers = new Map([
  ["EventTimeTrigger", "eventTime"],
  ["ProcessingTimeTrigger", "processingTime"],
  ["CountTrigger", "count"],
  ["PurgingTrigger", "purging"],
  ["DeltaTrigger", "delta"],
  ["ContinuousEventTimeTrigger", "continuous"],
  ["ContinuousProcessingTimeTrigger", "continuous(10s, time: processing)"],
  ["continuousEventTime", "continuous"],
  ["continuousProcessingTime", "continuous(10s, time: processing)"],
  ["ProcessingTimeoutTrigger", "timeout"],
  ["endOfStream", "endOfInput"],
]);

const evictors = new Map([
  ["CountEvictor", "count"],
  ["TimeEvictor", "time"],
  ["DeltaEvictor", "delta"],
]);

const aggregates = new Map([
  ["mean", "avg"],
  ["average", "avg"],
  ["std", "stddev"],
  ["stdev", "stddev"],
  ["quantile", "percentile"],
  ["distinctCount", "countDistinct"],
  ["argMin", "minBy"],
  ["argMax", "maxBy"],
]);

export const FOREIGN_SPELLINGS = {
  stage: stages,
  window: windows,
  trigger: triggers,
  evictor: evictors,
  aggregate: aggregates,
} satisfies Record<string, ReadonlyMap<string, string>>;
