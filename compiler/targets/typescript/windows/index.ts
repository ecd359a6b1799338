// Generates a window's operator: a runtime class for its plan, specialised to the job.
import type { Strategy, WindowPlan } from "../../../plan/index.js";
import { stateShapeOf } from "../../../plan/state-shape.js";
import { evictorCode, readsContext } from "../../../plan/window-code.js";
import type { ModuleBuilder } from "../module-builder.js";
import { numberLiteral, pascalCase, stringLiteral } from "../names.js";
import { lines, paragraphs, type Parameter, routine, type Routine } from "../routine.js";
import { type Accumulators, generateAccumulators } from "./accumulators.js";
import { sliceGeometry } from "./assigner.js";
import {
  countStrategy,
  gridStrategy,
  sessionsStrategy,
  slicesStrategy,
} from "./fast-strategies.js";
import { generateFiring } from "./firing.js";
import { declarePane, generalStrategy } from "./general-strategy.js";
import type { WindowKeys } from "./keys.js";
import { generateRowLogs } from "./row-logs.js";
import type { PushParts, StrategyCode } from "./strategy-code.js";
import { WindowContext } from "./window-context.js";

export { KeyTables } from "./keys.js";

const STRATEGIES: Record<Strategy, (parts: PushParts) => StrategyCode> = {
  general: generalStrategy,
  grid: gridStrategy,
  slices: slicesStrategy,
  sessions: sessionsStrategy,
  count: countStrategy,
  slidingCount: countStrategy,
};

export interface OperatorClass {
  /** Its constructor takes the clock, the key tables, the next stage and any for late rows. */
  readonly name: string;
  readonly push: Routine;
  /** Takes a row of a run. Only a window that was asked for it, and whose plan allows it, has one. */
  readonly addTo?: Routine;
}

export interface LateRows {
  /** True if the row's object may be reused, so that a late row must be copied. */
  readonly copied: boolean;
}

export function generateOperator(
  module: ModuleBuilder,
  plan: WindowPlan,
  keys: WindowKeys,
  late: LateRows | undefined,
  takesRuns: boolean,
): OperatorClass {
  const context = new WindowContext(module, plan, pascalCase(plan.stream.name));
  const { window, fields, methods } = context;
  const name = module.names.claim(`${context.stem}Windows`);
  const merges =
    plan.slicesFit || (window.assigner.kind === "session" && plan.buffersBecause === undefined);
  const accumulators =
    plan.accumulation && generateAccumulators(context, plan.accumulation, { merges });
  const add = declareContents(context, accumulators);

  const writer = context.writer();
  writer.bind(window.row, "row");
  const key = lines(quoted(context, "keyBy"), `const key = ${keys.id(writer)};`);
  const time = window.domain === "processing" ? "this.clock.now" : "time";
  const refuse = refusal(context, late);
  const strategy = STRATEGIES[plan.strategy]({ context, writer, time, add, refuse });
  const push = routine(
    "push",
    [
      ["row", context.rowType],
      ["time", "number"],
    ],
    "void",
    writer.body(lines(key, quoted(context, "window"), strategy.push)),
  );
  const slotted: Parameter[] = [
    ["slot", "number"],
    ["row", context.rowType],
    ["time", "number"],
  ];
  const addTo =
    takesRuns && strategy.addToSlot
      ? routine("addTo", slotted, "void", strategy.addToSlot)
      : undefined;
  generateFiring(context, keys, accumulators);
  if (plan.strategy === "general") declarePane(context);

  const members = paragraphs(
    lines(...fields),
    constructorOf(context, keys, strategy, late),
    push.declaration,
    addTo?.declaration,
    ...methods,
  );
  module.add(
    "job",
    `/** The ${plan.strategy} plan, because ${plan.reason}. */
    class ${name} extends ${strategy.base} {\n${members}\n}`,
  );
  return { name, push, addTo };
}

/** Declares what the windows hold, and returns the statement that adds a row to it. */
function declareContents(context: WindowContext, accumulators: Accumulators | undefined): string {
  const { plan, window, fields } = context;
  if (accumulators !== undefined && plan.buffersBecause === undefined) {
    fields.push(`readonly contents = new ${accumulators.className}();`);
    return `this.contents.add(${accumulators.add.arguments({ arrival: "this.arrival" })});`;
  }
  const times = readsContext(evictorCode(window), "rowTimes");
  if (plan.logsRows) {
    fields.push(`// Rows are kept because ${plan.buffersBecause}.
      readonly contents = new ${generateRowLogs(context, times)}();`);
    return `this.contents.add(slot, row${times ? ", undefined, time" : ""});`;
  }
  const arrivals = window.assigner.kind === "session";
  fields.push(
    `// Rows are kept because ${plan.buffersBecause}.
    readonly contents = new wdsl.RowBuffers<${context.rowType}>({ times: ${times}, arrivals: ${arrivals} });`,
  );
  return `this.contents.add(slot, row, ${arrivals ? "this.arrival" : 0}, time);`;
}

function refusal(context: WindowContext, late: LateRows | undefined): string {
  if (late === undefined) return "this.refuse(time);";
  return lines(
    quoted(context, "lateData"),
    `if (this.refuse(time)) this.late(${late.copied ? "{ ...row }" : "row"}, time);`,
  );
}

function constructorOf(
  { module, plan, window, rowType }: WindowContext,
  keys: WindowKeys,
  strategy: StrategyCode,
  late: LateRows | undefined,
): string {
  const resultType = module.typeOf(window.resultType, plan.stream.name);
  const parameters = [
    "clock: wdsl.Clock",
    ...keys.tables.map(({ name, type }) => `private readonly ${name}: ${type}`),
    `private readonly next: wdsl.Downstream<${resultType}>`,
    late && `private readonly late: wdsl.Downstream<${rowType}>`,
  ];
  const shape = Object.entries(stateShapeOf(plan, module.source)).map(
    ([stage, text]) => `${stage}: ${stringLiteral(text)}`,
  );
  const settings = [
    `name: ${stringLiteral(plan.stream.name)}`,
    `place: ${module.place(window.spans.window)}`,
    window.domain && `domain: "${window.domain}"`,
    window.allowedLateness > 0 && `allowedLateness: ${numberLiteral(window.allowedLateness)}`,
    late && "keepsLateRows: true",
    plan.slicesFit && `slices: ${sliceGeometry(window.assigner)}`,
    ...(strategy.settings ?? []),
    `\n// A checkpoint resumes only while these stay the same.\nshape: { ${shape.join(", ")} }`,
  ];
  const listed = (items: unknown[]): string => items.filter(Boolean).join(", ");
  return `constructor(${listed(parameters)}) {
    super(clock, ${keys.whole}, { ${listed(settings)} });
  }`;
}

function quoted(
  { module, window }: WindowContext,
  stage: "keyBy" | "window" | "lateData",
): string | undefined {
  const span = window.spans[stage];
  return span && `// ${module.quote(span)}`;
}
