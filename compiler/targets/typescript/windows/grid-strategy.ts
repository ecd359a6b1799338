import { lines } from "../routine.js";
import { windowsOfRow } from "./assigner.js";
import type { PushParts, StrategyCode } from "./strategy-code.js";

export function gridStrategy({ context, writer, time, add, refuse }: PushParts): StrategyCode {
  const { domain, allowedLateness } = context.window;
  const windows = windowsOfRow(context, writer, time);
  const isLate = "end !== this.current.end && !this.moveTo(start, end)";
  const take = lines(
    "const slot = this.slotFor(key);",
    add,
    domain === "event" && allowedLateness > 0 && "this.fireIfPassed(key, slot, start, end);",
  );
  const push = windows.single
    ? windows.forEach(lines(`if (${isLate}) {\n${refuse}\nreturn;\n}`, take))
    : lines(
        "let taken = false;",
        windows.forEach(lines(`if (${isLate}) continue;`, "taken = true;", take)),
        `if (!taken) {\n${refuse}\n}`,
      );
  return {
    base: `wdsl.GridWindows<${context.rowType}>`,
    push: lines(push, add.includes("this.arrival") && "this.arrival++;"),
  };
}
