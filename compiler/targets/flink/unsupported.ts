// The constructs that work on Node but not on Flink.
import type { Diagnostic } from "../../../language/diagnostics/index.js";
import { Diagnostics } from "../../../language/diagnostics/index.js";
import type { Callee } from "../../../language/typed/index.js";
import { importsOf } from "../../plan/imported-calls.js";
import type { Plan } from "../../plan/index.js";

export function unsupportedConstructs(plan: Plan): Diagnostic[] {
  const diagnostics = new Diagnostics();
  const visited = new Set<Callee>();
  for (const stream of plan.streams) {
    for (const { span, name } of importsOf(stream, plan, visited)) {
      diagnostics.report("import-on-flink", span, { name });
    }
    if (stream.kind === "source" && stream.eventTime?.maxAhead !== undefined) {
      diagnostics.report("option-on-flink", stream.span, { name: "maxAhead" });
    }
    if (stream.kind === "window" && stream.window.emitEmpty) {
      diagnostics.report("option-on-flink", stream.window.spans.window, { name: "emitEmpty" });
    }
  }
  return diagnostics.all;
}
