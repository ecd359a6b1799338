import type { Draft, Time } from "./draft.js";
import { FIRST_HALF, SIZED_BY_ROW, TWO_SIZES } from "./pieces.js";

/** The unit of jobs that may have calendar windows. */
export const CALENDAR_UNIT = 3 * 3_600_000;
const ZONES = ["UTC", "Europe/Berlin", "America/New_York", "Asia/Kolkata", "Australia/Lord_Howe"];

/** What comes into a window. A join's rows have its two sides for fields. */
export interface Input {
  readonly time: Time;
  readonly join?: "inner" | "left" | "coGroup";
}

export interface Shape extends Input {
  readonly text: string;
  readonly kind: "grid" | "own" | "session" | "count" | "global";
  /** The window's own time. */
  readonly domain: Time;
  readonly emitEmpty?: boolean;
}

export function randomAssigner(draft: Draft, input: Input): Shape {
  const overridden = input.time === "event" && draft.maybe("processingTime", 0.05);
  const domain = overridden ? "processing" : input.time;
  const timed = domain !== "none";
  const time = overridden || !timed ? ", time: processing" : "";
  const shape = (kind: Shape["kind"], call: string): Shape => ({
    ...input,
    kind,
    domain,
    text: `${call}${time})`,
  });
  const grid = (call: string): Shape => {
    const emitEmpty = !input.join && draft.maybe("emitEmpty", 0.08);
    const options = emitEmpty ? `, emitEmpty: true${expiry()}` : "";
    return { ...shape("grid", call + options), emitEmpty };
  };
  const endless = (kind: Shape["kind"], call: string): Shape => {
    const options = timed ? expiry() : "";
    const text = `${call}${options}${options && time})`.replace("(, ", "(");
    return { ...input, kind, domain: "none", text };
  };
  const expiry = () =>
    draft.maybe("expireAfter", 0.35) ? `, expireAfter: ${draft.duration(2, 25)}` : "";
  const offset = (period: number) =>
    draft.maybe("offset", 0.35)
      ? `, offset: ${draft.int(1 - period * draft.unit, period * draft.unit - 1)}ms`
      : "";
  const size = draft.int(1, 12);
  const step = draft.int(1, 5);
  const own = (declaration: string, name: string) =>
    shape("own", draft.using(declaration, `${name}(${draft.units(step)}`));

  return draft.choose(
    [timed && 18, "", () => grid(`tumbling(${draft.units(size)}${offset(size)}`)],
    [
      timed && 22,
      "sliding",
      () => {
        const length = draft.chance(0.5) ? step * draft.int(1, 6) : size;
        return grid(`sliding(${draft.units(length)}, ${draft.units(step)}${offset(step)}`);
      },
    ],
    [timed && 14, "session", () => shape("session", `session(${draft.units(step)}`)],
    [
      timed && !input.join && 7,
      "session dynamicGap",
      () => shape("session", `session(${draft.units(1)} * (abs(n) % ${step + 1} + 1)`),
    ],
    [7, "count", () => endless("count", `count(${step}`)],
    [7, "count slidingCount", () => endless("count", `count(${size}, ${step}`)],
    [7, "global", () => endless("global", "global(")],
    [
      timed && 7,
      "cumulate",
      () => {
        const length = step * draft.int(1, 5);
        return grid(`cumulate(${draft.units(length)}, ${draft.units(step)}${offset(length)}`);
      },
    ],
    [
      timed && draft.unit === CALENDAR_UNIT && 60,
      "calendar",
      () => {
        const unit = draft.pick(["day", "day", "day", "week", "month", "year"]);
        return grid(`calendar(${unit}, zone: "${draft.pick(ZONES)}"`);
      },
    ],
    [timed && 2, "ownAssigner", () => own(FIRST_HALF, "firstHalf")],
    [timed && 2, "ownAssigner", () => own(TWO_SIZES, "twoSizes")],
    [timed && !input.join && 2, "ownAssigner", () => own(SIZED_BY_ROW, "sizedByRow")],
  );
}
