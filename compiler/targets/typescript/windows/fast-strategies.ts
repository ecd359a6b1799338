// A row's way into each fast plan. All the rest of these plans is the same for every job.
import type { Assigner } from "../../../../language/typed/index.js";
import { numberLiteral } from "../names.js";
import { lines } from "../routine.js";
import { sliceOfRow, windowsOfRow } from "./assigner.js";
import type { PushParts, StrategyCode } from "./strategy-code.js";

const IS_LATE = "end !== this.current.end && !this.moveTo(start, end)";
const FIND_SLOT = "const slot = this.slotFor(key);";

export function gridStrategy(parts: PushParts): StrategyCode {
  const { context, writer, time, refuse } = parts;
  const { domain, allowedLateness } = context.window;
  const windows = windowsOfRow(context, writer, time);
  const take = lines(
    FIND_SLOT,
    parts.add,
    domain === "event" && allowedLateness > 0 && "this.fireIfPassed(key, slot, start, end);",
  );
  const push = windows.single
    ? windows.forEach(lines(refuseIf(IS_LATE, parts), take))
    : lines(
        "let taken = false;",
        windows.forEach(lines(`if (${IS_LATE}) continue;`, "taken = true;", take)),
        `if (!taken) {\n${refuse}\n}`,
      );
  return {
    base: `wdsl.${context.plan.logsRows ? "Logged" : "Grid"}Windows<${context.rowType}>`,
    push: lines(push, numbered(parts)),
    addToSlot: windows.single ? lines(parts.add, numbered(parts)) : undefined,
  };
}

export function slicesStrategy(parts: PushParts): StrategyCode {
  const { context, time, add } = parts;
  const assigner = context.window.assigner as Assigner & { kind: "sliding" | "cumulate" };
  const step = assigner.kind === "sliding" ? assigner.slide : assigner.step;
  return {
    base: `wdsl.SlicedWindows<${context.rowType}>`,
    push: lines(
      sliceOfRow(assigner.size, step, assigner.offset, time),
      refuseIf(IS_LATE, parts),
      FIND_SLOT,
      add,
      context.window.domain === "event" && "if (end - 1 <= this.watermark) this.revisit(key);",
      numbered(parts),
    ),
    addToSlot: lines(add, numbered(parts)),
  };
}

export function sessionsStrategy(parts: PushParts): StrategyCode {
  const { context, writer, time, add } = parts;
  const step = lines(
    "this.rowStart = start;",
    "this.rowEnd = end;",
    FIND_SLOT,
    refuseIf("slot === wdsl.NO_SLOT", parts),
    add,
    numbered(parts),
  );
  return {
    base: `wdsl.LazySessions<${context.rowType}>`,
    push: windowsOfRow(context, writer, time).forEach(step),
  };
}

export function countStrategy(parts: PushParts): StrategyCode {
  const { rowType, window } = parts.context;
  const { size, slide } = window.assigner as Assigner & { kind: "count" };
  const take = lines(FIND_SLOT, parts.add, numbered(parts));
  if (slide === undefined) {
    const push = lines(take, `this.countRow(key, ${numberLiteral(size)});`);
    return { base: `wdsl.CountWindows<${rowType}>`, push };
  }
  return {
    base: `wdsl.SlidingCountWindows<${rowType}>`,
    push: lines(take, "this.countRow(key);"),
    settings: [`size: ${numberLiteral(size)}`, `slide: ${numberLiteral(slide)}`],
  };
}

function refuseIf(condition: string, { refuse }: PushParts): string {
  return `if (${condition}) {\n${refuse}\nreturn;\n}`;
}

/** Rows are numbered only if something goes by their order. */
function numbered({ add }: PushParts): string | undefined {
  return add.includes("this.arrival") ? "this.arrival++;" : undefined;
}
