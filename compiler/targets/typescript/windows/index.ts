// Generates a window's operator: a runtime class for its plan, specialised to the job.
import {
  type ConstructorDeclarationStructure,
  type OptionalKind,
  Scope,
  StructureKind,
} from "ts-morph";
import type { Strategy, WindowPlan } from "../../../plan/index.js";
import { stateShapeOf } from "../../../plan/state-shape.js";
import { evictorCode, readsContext } from "../../../plan/window-code.js";
import type { ModuleBuilder } from "../module-builder.js";
import { numberLiteral, stringLiteral } from "../names.js";
import { commented, numbers, Routine } from "../routine.js";
import { code, lines, ROW, SLOT, type Snippet, TIME } from "../snippet.js";
import { type AggregatesClass, generateAggregates } from "./aggregates.js";
import { sliceGeometry } from "./assigner.js";
import {
  countStrategy,
  gridStrategy,
  sessionsStrategy,
  slicesStrategy,
  withFoundSlot,
} from "./fast-strategies.js";
import { generateFiring } from "./firing.js";
import { declarePane, generalStrategy } from "./general-strategy.js";
import type { WindowKeys } from "./keys.js";
import { generateRowsClass, type RowsClass } from "./row-logs.js";
import { ARRIVAL, type PushParts, type StrategyCode } from "./strategy-code.js";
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
  readonly stem: string;
  readonly tables: readonly string[];
  readonly push: Routine;
  /** What a caller passes for `key`, where that is an id which the source has looked up. */
  readonly keyArguments: Readonly<Record<string, Snippet>>;
}

export interface LateRows {
  /** True if the row's object may be reused, so that a late row must be copied. */
  readonly copied: boolean;
}

export function generateOperator(
  module: ModuleBuilder,
  plan: WindowPlan,
  stem: string,
  keys: WindowKeys,
  { late, takesSlots }: { late: LateRows | undefined; takesSlots: boolean },
): OperatorClass {
  const context = new WindowContext(module, plan, stem);
  const { window, className: name } = context;
  const merges =
    plan.slicesFit || (window.assigner.kind === "session" && plan.buffersBecause === undefined);
  const aggregates =
    plan.accumulation && generateAggregates(context, plan.accumulation, { merges });
  const rows =
    plan.logsRows || plan.packsRows ? generateRowsClass(context, keptBeside(context)) : undefined;
  const add = declareContents(context, aggregates, rows);

  const writer = context.writer();
  writer.bind(window.row, ROW);
  const time = window.domain === "processing" ? code`this.clock.now` : TIME;
  const key = keys.declare(context);
  const strategy = STRATEGIES[plan.strategy]({ context, writer, time, add, refuse: refusal(late) });
  const parameters = [context.rowParameter, ...numbers("time", ...key.parameters)];
  const body = lines(
    takesSlots && withFoundSlot(add(SLOT)),
    key.before(writer.body(strategy.push)),
  );
  const push = Routine.internal(
    "push",
    takesSlots ? [...parameters, ...numbers("slot")] : parameters,
    "void",
    body,
  );
  generateFiring(context, keys, aggregates, rows);
  if (plan.strategy === "general") declarePane(context);

  const { keyBy, window: assigner, allowedLateness, lateData } = window.spans;
  const stages = [keyBy, assigner, allowedLateness, lateData].flatMap((span) =>
    span ? module.quote(span) : [],
  );
  module.add("job", {
    kind: StructureKind.Class,
    ...commented(`${stages.join(" -> ")}\nThe ${plan.strategy} plan, because ${plan.reason}.`),
    name,
    extends: strategy.base,
    properties: context.properties,
    ctors: [constructorOf(context, keys, strategy, late)],
    methods: [push.asMethod(), ...context.methods],
  });
  module.attribute(name, assigner);
  const tables = keys.tables.map((table) => table.name);
  return { name, stem, tables, push, keyArguments: key.arguments };
}

/** Declares what the windows hold, and returns the statement that adds a row to a slot of it. */
function declareContents(
  context: WindowContext,
  aggregates: AggregatesClass | undefined,
  rows: RowsClass | undefined,
): PushParts["add"] {
  const { plan } = context;
  const declare = (initializer: string): void => {
    const reason = plan.buffersBecause && `Rows are kept because ${plan.buffersBecause}.`;
    context.properties.push({
      ...commented(reason),
      isReadonly: true,
      name: "contents",
      initializer,
    });
  };
  if (aggregates !== undefined && plan.buffersBecause === undefined) {
    declare(`new ${aggregates.name}()`);
    const { add } = aggregates;
    // Finding a slot opens the window, so it is needed even where there is nothing to add.
    if (!add.hasParameters) return (slot) => (slot.needs.has("key") ? code`${slot};` : code``);
    return (slot) => code`${add.call({ slot, arrival: ARRIVAL }, "this.contents")};`;
  }
  const { times, arrivals } = keptBeside(context);
  const buffers = `wdsl.RowBuffers<${context.rowType}>({ times: ${times}, arrivals: ${arrivals} })`;
  declare(rows ? `new ${rows.name}()` : `new ${buffers}`);
  if (plan.logsRows) {
    return (slot) =>
      code`this.contents.add(${slot}, ${ROW}${times ? code`, undefined, ${TIME}` : ""});`;
  }
  return (slot) => code`this.contents.add(${slot}, ${ROW}, ${arrivals ? ARRIVAL : "0"}, ${TIME});`;
}

/** What a window that keeps its rows must know of each, beside its fields. */
function keptBeside({ window }: WindowContext): { times: boolean; arrivals: boolean } {
  const times = readsContext(evictorCode(window), "rowTimes");
  return { times, arrivals: window.assigner.kind === "session" };
}

function refusal(late: LateRows | undefined): Snippet {
  if (late === undefined) return code`this.refuse(${TIME});`;
  return code`if (this.refuse(${TIME})) this.late(${late.copied ? code`{ ...${ROW} }` : ROW}, time);`;
}

function constructorOf(
  { module, plan, window, rowType, stem }: WindowContext,
  keys: WindowKeys,
  strategy: StrategyCode,
  late: LateRows | undefined,
): OptionalKind<ConstructorDeclarationStructure> {
  const members = [
    ...keys.tables.map(({ name, type }) => ({ name, type })),
    { name: "next", type: `wdsl.Downstream<${module.typeOf(window.resultType)}>` },
    ...(late ? [{ name: "late", type: `wdsl.Downstream<${rowType}>` }] : []),
  ];
  // Aggregates that are the window's contents give their own part of the shape.
  const shape = Object.entries(stateShapeOf(plan, module.source))
    .filter(([stage]) => plan.buffersBecause !== undefined || !stage.startsWith("aggregate"))
    .map(([stage, text]) => `${stage}: ${stringLiteral(text)}`);
  const settings = [
    `name: ${stringLiteral(plan.stream.name)}`,
    `place: ${module.place(window.spans.window, `${stem} window`)}`,
    window.domain && `domain: "${window.domain}"`,
    window.allowedLateness > 0 && `allowedLateness: ${numberLiteral(window.allowedLateness)}`,
    late && "keepsLateRows: true",
    plan.slicesFit && `slices: ${sliceGeometry(window.assigner)}`,
    ...(strategy.settings ?? []),
    `\n// A checkpoint resumes only while these stay the same.\nshape: { ${shape.join(", ")} }`,
  ];
  return {
    parameters: [
      { name: "clock", type: "wdsl.Clock" },
      ...members.map((member) => ({ ...member, scope: Scope.Private, isReadonly: true })),
    ],
    statements: [`super(clock, ${keys.whole}, { ${settings.filter(Boolean).join(", ")} });`],
  };
}
