// The windows of a row, with sizes folded in. Every plan puts its own step inside.
import type { Assigner } from "../../../../language/typed/index.js";
import type { CodeWriter } from "../code/index.js";
import { numberLiteral, stringLiteral } from "../names.js";
import type { WindowContext } from "./window-context.js";

export interface RowWindows {
  /** True if a row has exactly one window. */
  readonly single: boolean;
  /** Wraps a step that reads `start` and `end`. Overlapping windows come newest first. */
  forEach(step: string): string;
}

/** `time` is the text of the row's time. */
export function windowsOfRow(context: WindowContext, writer: CodeWriter, time: string): RowWindows {
  const { assigner, spans } = context.window;
  const one = (start: string, end: string): RowWindows => ({
    single: true,
    forEach: (step) => `const start = ${start};\nconst end = ${end};\n${step}`,
  });
  switch (assigner.kind) {
    case "tumbling":
      return one(gridStart(time, assigner.size, assigner.offset), plus("start", assigner.size));
    case "calendar":
      context.fields.push(
        `private readonly calendar = new wdsl.Calendar("${assigner.unit}", ${stringLiteral(assigner.zone)});`,
      );
      return one(`this.calendar.startOf(${time})`, `this.calendar.endOf(${time})`);
    case "session": {
      const gap = writer.expression(assigner.gap);
      const checked = `wdsl.sessionGap(${gap}, ${context.module.place(spans.window)})`;
      return one(time, `start + ${assigner.gap.kind === "literal" ? gap : checked}`);
    }
    case "sliding": {
      const { size, slide, offset } = assigner;
      const loop = `let start = ${gridStart(time, slide, offset)};
        start > ${plus(time, -size)}; start -= ${numberLiteral(slide)}`;
      return {
        single: false,
        forEach: (step) => `for (${loop}) {\nconst end = ${plus("start", size)};\n${step}\n}`,
      };
    }
    case "cumulate": {
      const { size, step: growth, offset } = assigner;
      const loop = `let end = ${plus("start", size)}; end > ${time}; end -= ${numberLiteral(growth)}`;
      return {
        single: false,
        forEach: (step) =>
          `const start = ${gridStart(time, size, offset)};\nfor (${loop}) {\n${step}\n}`,
      };
    }
    default:
      throw new Error(`${assigner.kind} windows have no bounds to work out`);
  }
}

/** Sets `start` and `end` to a row's slice. Slices end wherever a window starts or ends. */
export function sliceOfRow(size: number, step: number, offset: number, time: string): string {
  const base = gridStart(time, step, offset);
  const cut = size % step;
  if (cut === 0) return `const start = ${base};\nconst end = ${plus("start", step)};`;
  return `const cut = ${plus(base, cut)};
    const start = ${time} < cut ? ${plus("cut", -cut)} : cut;
    const end = ${time} < cut ? cut : ${plus("cut", step - cut)};`;
}

/** How the runtime finds the windows that hold a slice. */
export function sliceGeometry(assigner: Assigner): string {
  if (assigner.kind !== "sliding" && assigner.kind !== "cumulate") return '"ofRows"';
  const [kind, step] =
    assigner.kind === "sliding" ? ["sliding", assigner.slide] : ["cumulative", assigner.step];
  return `wdsl.${kind}Slices(${[assigner.size, step, assigner.offset].map(numberLiteral).join(", ")})`;
}

/** The bounds of the window that ends after [start, end). */
export function followingWindow(assigner: Assigner): string {
  switch (assigner.kind) {
    case "tumbling":
      return `[end, ${plus("end", assigner.size)}]`;
    case "sliding":
      return `[${plus("start", assigner.slide)}, ${plus("end", assigner.slide)}]`;
    case "cumulate":
      return `[end < ${plus("start", assigner.size)} ? start : end, ${plus("end", assigner.step)}]`;
    default:
      return "[end, this.calendar.endOf(end)]";
  }
}

/** Division, because `%` on a number past 2^31 is a call into the C library. */
export function gridStart(time: string, step: number, offset: number): string {
  const shifted = offset === 0 ? time : `(${plus(time, -offset)})`;
  return plus(`Math.floor(${shifted} / ${numberLiteral(step)}) * ${numberLiteral(step)}`, offset);
}

function plus(text: string, amount: number): string {
  if (amount === 0) return text;
  return `${text} ${amount < 0 ? "-" : "+"} ${numberLiteral(Math.abs(amount))}`;
}
