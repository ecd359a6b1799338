import type { ContextName, Expression, State } from "../../../../language/typed/index.js";
import type { WindowPlan } from "../../../plan/index.js";
import { CodeWriter, type CodeEnvironment } from "../code/index.js";
import type { ModuleBuilder } from "../module-builder.js";
import { NameScope } from "../names.js";

/** The members of the runtime's `Pane`. */
const PANE_MEMBERS =
  `key start end slot firings unfiredRows sharedRows latestRowTime earlierRows lastEventTimer
  lastProcessingTimer`.split(/\s+/);

const CONTEXT: Record<ContextName, string> = {
  windowStart: "start",
  windowEnd: "end",
  watermark: "this.watermark",
  now: "this.clock.now",
  paneIndex: "pane.firings",
  paneTiming: "this.timing",
  arrival: "arrival",
  rowTime: "time",
  rowTimes: "buffer.times",
};

export interface PaneField {
  readonly name: string;
  readonly type: string;
  readonly initial: string;
  /** Whether `===` with `initial` tells that the field is as new. */
  readonly comparable: boolean;
}

/** What the parts of one window's generated class share. */
export class WindowContext {
  readonly rowType: string;
  readonly paneType: string;
  readonly paneFields: PaneField[] = [];
  /** The class's members, in the order that they are printed. */
  readonly fields: string[] = [];
  readonly methods: string[] = [];
  private readonly paneNames = new NameScope(undefined, PANE_MEMBERS);
  private readonly stateFields = new Map<State, PaneField>();

  constructor(
    readonly module: ModuleBuilder,
    readonly plan: WindowPlan,
    /** What the names of this window's classes start with. */
    readonly stem: string,
  ) {
    this.rowType = module.typeOf(plan.stream.window.row.type, `${stem} input`);
    this.paneType = module.names.claim(`${stem}Pane`);
  }

  get window(): WindowPlan["stream"]["window"] {
    return this.plan.stream.window;
  }

  /** A writer for code that runs in the operator, where states live on the pane. */
  writer(environment: CodeEnvironment = {}): CodeWriter {
    return new CodeWriter(this.module, {
      context: contextText,
      readState: (state, of) => this.paneState(state, of),
      writeState: (state, value) => `${this.paneState(state, "self")} = ${value};`,
      ...environment,
    });
  }

  addPaneField(hint: string, field: Omit<PaneField, "name">): PaneField {
    const added = { ...field, name: this.paneNames.claim(hint) };
    this.paneFields.push(added);
    return added;
  }

  addPaneState(state: State): PaneField {
    const field = this.addPaneField(state.name, {
      type: this.module.typeOf(state.type, state.name),
      initial: standalone(this.module, state.initial),
      comparable: isLiteral(state.initial),
    });
    this.stateFields.set(state, field);
    return field;
  }

  paneState(state: State, of: "self" | "other"): string {
    return `${of === "self" ? "pane" : "other"}.${this.stateFields.get(state)?.name}`;
  }
}

export function contextText(name: ContextName): string {
  return CONTEXT[name];
}

/** An expression for a place where no statement can go before it. */
export function standalone(module: ModuleBuilder, value: Expression): string {
  const writer = new CodeWriter(module);
  const text = writer.expression(value);
  return writer.body("").trim() === "" ? text : `(() => {\n${writer.body(`return ${text};`)}\n})()`;
}

function isLiteral(value: Expression): boolean {
  return value.kind === "literal" || (value.kind === "convert" && isLiteral(value.operand));
}
