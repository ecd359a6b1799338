import type {
  Block,
  DefinedTrigger,
  Hook,
  TriggerAction,
  Variable,
} from "../../../../language/typed/index.js";
import { alwaysReturns, type CodeEnvironment, CodeWriter } from "../code/index.js";
import { braced, functionClass, lines, override } from "../java-text.js";
import { StateRecord } from "./state-record.js";
import type { WindowSite } from "./window-site.js";

const ACTIONS: Record<TriggerAction, string> = {
  continue: "CONTINUE",
  fire: "FIRE",
  purge: "PURGE",
  fireAndPurge: "FIRE_AND_PURGE",
};

/** Declares a subclass for this use of the trigger, and returns its name. */
export function definedTrigger(site: WindowSite, trigger: DefinedTrigger): string {
  const { project, window } = site;
  const { name, states } = trigger;
  const className = project.claimClass(`${name} ${trigger.builtIn ? "ticks" : "trigger"}`);
  const record = states.length > 0 ? new StateRecord(project, states, `${name} state`) : undefined;
  const stateType = record?.className ?? "Void";
  const result = site.flink("triggers.TriggerResult");
  const rest = `${site.windowType} window, TriggerContext context`;
  const environment: CodeEnvironment = {
    reserved: ["state", "other", "row", "time", "window", "context"],
    context: site.hookContext,
    countsRows: () => trigger.builtIn !== undefined,
    readState: (state, of) => `${of === "self" ? "state" : "other"}.${record?.field(state)}`,
    writeState: (state, value) => `state.${record?.field(state)} = ${value};`,
    timer: (action, domain, time) =>
      `context.${action === "set" ? "register" : "delete"}${domain === "event" ? "Event" : "Processing"}TimeTimer(${time});`,
  };
  const body = (
    block: Block,
    answer: (action: TriggerAction) => string,
    bound?: readonly [Variable | undefined, string],
  ): string => {
    const returns = (): string => answer("continue");
    const writer = new CodeWriter(project, { ...environment, answer, returns });
    if (bound?.[0]) writer.bind(bound[0], bound[1]);
    return writer.body(lines(writer.block(block), bound && !alwaysReturns(block) && returns()));
  };
  const hook = (
    method: string,
    code: Hook | undefined,
    input: string,
    text: string,
  ): string | undefined =>
    code &&
    override(
      `protected ${result} ${method}(${stateType} state, ${input}, ${rest})`,
      body(code.body, (action) => `return ${result}.${ACTIONS[action]};`, [
        code.parameters[0],
        text,
      ]),
    );

  const span = window.spans.trigger ?? window.spans.window;
  const operands = [project.place(span), ...(record ? [record.typeInformation] : [])];
  const declaration = functionClass(
    `// ${project.quote(span)}`,
    `${className} extends ${project.support("DefinedTrigger")}<${site.elementType}, ${site.windowType}, ${stateType}>`,
    braced(`${className}()`, `super(${operands.join(", ")});`),
    record && override(`protected ${stateType} newState()`, record.creation()),
    hook("element", trigger.onElement, `${site.elementType} row, long time`, `row${site.rowPath}`),
    hook("eventTimer", trigger.onEventTime, "long time", "time"),
    hook("processingTimer", trigger.onProcessingTime, "long time", "time"),
    site.merges &&
      override(
        `protected void merge(${stateType} state, ${stateType} other, ${rest})`,
        body(trigger.onMerge ?? [], () => "return;"),
      ),
  );
  project.addClass(className, declaration);
  return className;
}
