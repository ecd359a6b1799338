// Generates a source's short way into its window: see `wdsl.Runs`.
import type { Plan } from "../../plan/index.js";
import type { RunRoute } from "../../plan/run-route.js";
import { CodeWriter } from "./code/index.js";
import type { ModuleBuilder } from "./module-builder.js";
import { camelCase, propertyAccess } from "./names.js";
import { describedColumnOf } from "./readers/columns.js";
import { callback, lines, mentions } from "./routine.js";
import { type Destinations, Stages } from "./stages.js";

export interface RunCode {
  readonly declaration: string;
  readonly creation: string;
}

/** Undefined if the window's plan gives a row several slots. */
export function generateRuns(
  module: ModuleBuilder,
  plan: Plan,
  route: RunRoute,
  state: string,
  destinations: Destinations,
): RunCode | undefined {
  const { source, time, key } = route;
  const operator = destinations.operators.get(route.window);
  if (operator?.addTo === undefined) return undefined;
  const name = module.names.claim(camelCase(`add ${source.name}`));
  const writer = new CodeWriter(module);
  const passed = new Stages(module, plan, destinations, route).pass(source, writer, "row");
  const stamp =
    mentions(passed, "time") && `const time = ${time.path.reduce(propertyAccess, "row")};`;
  const step = lines(
    (stamp || mentions(passed, "row")) && "const row = reader.row(rowIndex);",
    `${state}.rows++;`,
    stamp,
    passed,
  );
  const add = callback(
    `function ${name}`,
    [
      ["reader", `wdsl.RowReader<${module.typeOf(source.rowType, source.name)}>`],
      ["slots", "Int32Array"],
      ["firstRow", "number"],
      ["endRow", "number"],
    ],
    "void",
    writer.body(`for (let rowIndex = firstRow; rowIndex < endRow; rowIndex++) {\n${step}\n}`),
  );
  const operators = [...destinations.operators.values()].map(({ variable }) => variable);
  const settings = [
    `state: ${state}`,
    `window: ${operator.variable}`,
    `operators: [${operators.join(", ")}]`,
    `timeColumn: ${describedColumnOf(time)}`,
    key && `keyColumn: ${describedColumnOf(key)}`,
    route.hasFilter && "hasFilter: true",
    `add: ${name}`,
    "propagateWatermarks",
  ];
  return {
    declaration: `// The same for a run of rows that fire nothing, whose slots have been found ahead.\n${add.declaration}`,
    creation: `new wdsl.Runs({ ${settings.filter(Boolean).join(", ")} })`,
  };
}
