import type { Hook } from "../../../../language/typed/index.js";
import { evictorCode, readsContext, resultCode } from "../../../plan/window-code.js";
import { numberLiteral } from "../names.js";
import { callback, lines, mentions, routine } from "../routine.js";
import { followingWindow, windowsOfRow } from "./assigner.js";
import type { PushParts, StrategyCode } from "./strategy-code.js";
import { generateTrigger } from "./trigger.js";
import type { WindowContext } from "./window-context.js";

export function generalStrategy(parts: PushParts): StrategyCode {
  const { context } = parts;
  const { base, push, settings } = placement(parts);
  generateTrigger(context);
  return {
    base: `wdsl.${base}<${context.rowType}, ${context.paneType}>`,
    push,
    settings,
  };
}

/** Declares the pane's class, once the trigger and the function have added their states to it. */
export function declarePane(context: WindowContext): void {
  const { module, paneFields, paneType, window } = context;
  const fields = paneFields.map(({ name, type, initial, comparable }) =>
    comparable && /^\w+$/.test(type) ? `${name} = ${initial};` : `${name}: ${type} = ${initial};`,
  );
  module.add("job", `class ${paneType} extends wdsl.Pane {\n${lines(...fields)}\n}`);
  context.methods.push(
    `protected createPane(key: number, start: number, end: number): ${paneType} {
      return new ${paneType}(key, start, end);
    }`,
  );
  const code = [...resultCode(window, context.plan.accumulation), ...evictorCode(window)];
  const canForget =
    window.domain === undefined &&
    paneFields.every((field) => field.comparable) &&
    !readsContext(code, "paneIndex");
  if (!canForget) return;
  const tests = paneFields.map(({ name, initial }) => `pane.${name} === ${initial}`);
  const body = `return ${tests.join(" && ") || "true"};`;
  context.methods.push(
    callback("protected override isAsNew", [["pane", paneType]], "boolean", body).declaration,
  );
}

function placement({ context, writer, time, refuse }: PushParts): StrategyCode {
  const { assigner, expiry, emitEmpty } = context.window;
  const settle = `if (!this.settleRow()) {\n${refuse}\n}`;
  if (assigner.kind === "count" || assigner.kind === "global") {
    return {
      base: "GlobalWindows",
      push: "this.enterGlobal(key, row, time);",
      settings: [
        ...(assigner.kind === "count" ? ["countsRows: true"] : []),
        ...(expiry
          ? [`expiry: { after: ${numberLiteral(expiry.after)}, domain: "${expiry.domain}" }`]
          : []),
      ],
    };
  }
  if (assigner.kind === "defined") {
    return { base: "AssignedWindows", push: lines(assign(context, assigner.assign, time), settle) };
  }
  const enter = "this.enter(key, start, end, row, time);";
  const push = lines(windowsOfRow(context, writer, time).forEach(enter), settle);
  if (!emitEmpty) {
    return { base: assigner.kind === "session" ? "SessionWindows" : "GeneralWindows", push };
  }
  const next = followingWindow(assigner);
  const bounds = mentions(next, "start") ? "start, end" : "end";
  context.methods.push(
    `protected following({ ${bounds} }: wdsl.Bounds): [number, number] {\nreturn ${next};\n}`,
  );
  const settings = expiry ? [`expireAfter: ${numberLiteral(expiry.after)}`] : [];
  return { base: "GaplessWindows", push, settings };
}

function assign(context: WindowContext, hook: Hook, time: string): string {
  const writer = context.writer({
    emit: (bounds) => `this.enterAssigned(key, ${bounds}, row, time);`,
  });
  hook.parameters.forEach((parameter, index) => writer.bind(parameter, index ? time : "row"));
  const method = routine(
    "private assign",
    [
      ["key", "number"],
      ["row", context.rowType],
      ["time", "number"],
    ],
    "void",
    writer.body(writer.block(hook.body)),
  );
  context.methods.push(method.declaration);
  return `this.assign(${method.arguments()});`;
}
