import { lines } from "../routine.js";
import { windowsOfRow } from "./assigner.js";
import type { PushParts, StrategyCode } from "./strategy-code.js";

export function gridStrategy({ context, writer, time, add, refuse }: PushParts): StrategyCode {
  const { domain, allowedLateness } = context.window;
  const windows = windowsOfRow(context, writer, time);
  const find = "const slot = this.slotFor(key, start, end);";
  const take = lines(
    add,
    domain === "event" && allowedLateness > 0 && "this.fireIfPassed(key, slot, start, end);",
  );
  const push = windows.single
    ? windows.forEach(lines(find, `if (slot === wdsl.NO_SLOT) {\n${refuse}\nreturn;\n}`, take))
    : lines(
        "let taken = false;",
        windows.forEach(lines(find, "if (slot === wdsl.NO_SLOT) continue;", "taken = true;", take)),
        `if (!taken) {\n${refuse}\n}`,
      );
  return {
    base: `wdsl.GridWindows<${context.rowType}>`,
    push: lines(push, add.includes("this.arrival") && "this.arrival++;"),
  };
}
