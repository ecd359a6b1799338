import type { ScalarKind, TimeUnit } from "../../types.js";
import type { Signature } from "./signature.js";

export const SCALARS: readonly ScalarKind[] = [
  "string",
  "int",
  "float",
  "bool",
  "timestamp",
  "duration",
];
export const TIME_UNITS: readonly TimeUnit[] = [
  "seconds",
  "milliseconds",
  "microseconds",
  "nanoseconds",
];

const option = { optional: true, namedOnly: true };

export const TIMESTAMP_OPTIONS: Signature = {
  name: "timestamp",
  parameters: [
    {
      name: "unit",
      type: TIME_UNITS.join(" | "),
      ...option,
      words: TIME_UNITS,
      doc: "The unit of a number.",
    },
    { name: "format", type: "string", ...option, doc: 'A pattern such as "dd/MMM/yyyy HH:mm".' },
    { name: "zone", type: "string", ...option, doc: "The zone of a time without an offset." },
  ],
  doc: "A time, to the millisecond. The options say how the input spells it.",
};
