// What is called like a function but is part of the language. The prelude declares the rest.
import type { ParameterSignature, Signature } from "./signature.js";

export const CALENDAR_UNITS = ["day", "week", "month", "year"] as const;
export const TIME_DOMAINS = ["event", "processing"] as const;
export const JOIN_KINDS = ["inner", "left"] as const;

export const TIME: ParameterSignature = {
  name: "time",
  type: "event | processing",
  namedOnly: true,
  words: TIME_DOMAINS,
  doc: "Which time to go by; the stream's own by default.",
};
export const WHERE: ParameterSignature = {
  name: "where",
  type: "bool",
  namedOnly: true,
  doc: "Only rows that meet this condition count.",
};
export const AFTER: ParameterSignature = {
  name: "after",
  type: "bool",
  namedOnly: true,
  doc: "Evict after the window function has seen the rows.",
};

const size: ParameterSignature = { name: "size", type: "duration", doc: "How long a window is." };
const offset: ParameterSignature = {
  name: "offset",
  type: "duration",
  optional: true,
  doc: "Shifts the windows from the UTC epoch.",
};
const expireAfter: ParameterSignature = {
  name: "expireAfter",
  type: "duration",
  namedOnly: true,
  doc: "Forget a key this long after its latest row.",
};
const emitEmpty: ParameterSignature = {
  name: "emitEmpty",
  type: "bool",
  namedOnly: true,
  doc: "Also give results for a known key's windows that have no rows.",
};
const gridOptions = [TIME, emitEmpty, expireAfter];

export const WINDOWS: readonly Signature[] = [
  {
    name: "tumbling",
    parameters: [size, offset, ...gridOptions],
    doc: "Windows of one size, end to end.",
  },
  {
    name: "sliding",
    parameters: [
      size,
      { name: "slide", type: "duration", doc: "How often a window starts." },
      offset,
      ...gridOptions,
    ],
    doc: "Windows of one size that overlap.",
  },
  {
    name: "session",
    parameters: [
      { name: "gap", type: "duration", doc: "The quiet that ends a session; it may read the row." },
      TIME,
    ],
    doc: "Runs of rows, ended by a quiet gap.",
  },
  {
    name: "count",
    parameters: [
      { name: "size", type: "int", doc: "How many rows a window holds." },
      { name: "slide", type: "int", optional: true, doc: "Fire every so many rows." },
      expireAfter,
      TIME,
    ],
    doc: "Windows of so many rows.",
  },
  {
    name: "global",
    parameters: [expireAfter, TIME],
    doc: "One endless window for each key. It needs a trigger.",
  },
  {
    name: "cumulate",
    parameters: [
      size,
      { name: "step", type: "duration", doc: "How much longer each window is." },
      offset,
      ...gridOptions,
    ],
    doc: "Windows that share a start and grow step by step.",
  },
  {
    name: "calendar",
    parameters: [
      {
        name: "unit",
        type: "day | week | month | year",
        words: CALENDAR_UNITS,
        doc: "Weeks start on Monday.",
      },
      {
        name: "zone",
        type: "string",
        optional: true,
        doc: 'A zone such as "Europe/Berlin"; UTC by default.',
      },
      ...gridOptions,
    ],
    doc: "Days, weeks, months or years of a time zone.",
  },
];

const inner: ParameterSignature = { name: "trigger", type: "trigger" };

export const TRIGGER_COMBINATORS: readonly Signature[] = [
  {
    name: "continuous",
    parameters: [{ name: "interval", type: "duration" }, TIME],
    doc: "Fires at each multiple of `interval`, and at the window's end.",
  },
  { name: "purging", parameters: [inner], doc: "Empties the window each time the trigger fires." },
  {
    name: "timeout",
    parameters: [
      inner,
      { name: "after", type: "duration", doc: "How long to wait, by the clock." },
      {
        name: "resetOnElement",
        type: "bool",
        optional: true,
        doc: "Each row starts the wait again; false by default.",
      },
      {
        name: "clearOnTimeout",
        type: "bool",
        optional: true,
        doc: "A timeout also resets the trigger; true by default.",
      },
    ],
    doc: "Also fires when the trigger has kept a row waiting this long.",
  },
  { name: "any", parameters: [inner], doc: "Fires once if any of several triggers fires." },
];

export const SOURCE_TIMES: readonly Signature[] = [
  {
    name: "eventTime",
    parameters: [
      { name: "at", type: "timestamp", doc: "When the row happened." },
      {
        name: "outOfOrder",
        type: "duration",
        optional: true,
        doc: "How far behind the newest row a row may be without being late.",
      },
      {
        name: "watermark",
        type: "timestamp?",
        namedOnly: true,
        doc: "After each row, the watermark rises to this.",
      },
      {
        name: "idleAfter",
        type: "duration",
        namedOnly: true,
        doc: "A live input that is quiet this long stops holding time back.",
      },
      {
        name: "maxAhead",
        type: "duration",
        namedOnly: true,
        doc: "A lone row this far past its neighbours is a bad row.",
      },
    ],
    doc: "Time comes from the rows.",
  },
  { name: "processingTime", parameters: [], doc: "Time comes from the clock." },
];

const sides: readonly ParameterSignature[] = [
  { name: "a", type: "stream" },
  { name: "b", type: "stream" },
];

export const PIPELINE_HEADS: readonly Signature[] = [
  { name: "union", parameters: sides, doc: "All the rows of two or more streams." },
  {
    name: "join",
    parameters: [
      ...sides,
      {
        name: "kind",
        type: "inner | left",
        namedOnly: true,
        words: JOIN_KINDS,
        doc: "A left join keeps rows of the first stream that have no partner.",
      },
    ],
    doc: "Each pair of rows that share a key and a window.",
  },
  { name: "coGroup", parameters: sides, doc: "The rows of two streams in one window, unpaired." },
];

export const TEST_STEPS: readonly (Omit<Signature, "parameters"> & { readonly example: string })[] =
  [
    {
      name: "send",
      example: 'send(readings, { sensor: "a", at: 5s })',
      doc: "Gives rows to a source.",
    },
    { name: "watermark", example: "watermark(1m)", doc: "Moves event time." },
    { name: "clock", example: "clock(1m)", doc: "Moves processing time." },
    { name: "end", example: "end()", doc: "Ends the input." },
    {
      name: "expect",
      example: "expect(perMinute, { n: 2 })",
      doc: "States all that an output has had since the last `expect` on it.",
    },
  ];
