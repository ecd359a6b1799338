// What happens when a window fires: evict, work out the results, pass them on, evict again.
import { Scope } from "ts-morph";
import type { ProcessFunction, State } from "../../../../language/typed/index.js";
import type { Accumulation } from "../../../plan/index.js";
import type { BodyWriter } from "../body-writer.js";
import { NameScope, numberLiteral } from "../names.js";
import { asComment, numbers, Routine } from "../routine.js";
import {
  BUFFER,
  code,
  END,
  joined,
  KEY,
  lines,
  local,
  PANE,
  SLOT,
  type Snippet,
  withLocal,
} from "../snippet.js";
import type { AggregatesClass } from "./aggregates.js";
import { generateEviction, plainSliceOf } from "./evictor.js";
import { type FiredRows, rowsOf } from "./fired-rows.js";
import type { WindowKeys } from "./keys.js";
import type { RowsClass } from "./row-logs.js";
import { standalone, type WindowContext } from "./window-context.js";

const KEY_STATE = local("keyState");

export function generateFiring(
  context: WindowContext,
  keys: WindowKeys,
  aggregates: AggregatesClass | undefined,
  stored: RowsClass | undefined,
): void {
  const { module, plan, window, firingParameters } = context;
  const slice = plan.logsRows ? plainSliceOf(window) : undefined;
  // The sliding count plan drops whole slices, so it needs no evictor.
  const evictor = plan.strategy === "slidingCount" || slice ? undefined : window.evictor;
  const comment = window.process && module.quote(window.process.span);
  const span = (window.process ?? window.incremental)?.span;
  const keyValues = stored?.needsKey ? code`this.keys.valuesOf(${KEY})` : code`[]`;
  const results = resultsCode(context, keys, aggregates, rowsOf(context, keyValues));
  const emit = (body: Snippet): Routine => {
    const whole = lines(body.needs.has("buffer") && bufferOfSlot(context, keyValues, slice), body);
    return Routine.callback("emit", firingParameters, "void", whole);
  };
  if (evictor === undefined)
    return context.addMethod(emit(results).asMethod("protected", comment), span);

  const before = evictor.before && generateEviction(context, "evictBefore", evictor.before);
  const after = evictor.after && generateEviction(context, "evictAfter", evictor.after);
  const parameters = [context.bufferParameter, ...firingParameters];
  const evaluate = Routine.internal("evaluate", parameters, "void", results);
  context.addMethod(evaluate.asMethod("private", comment), span);
  // The other plans close a window as soon as it has fired.
  const firesAgain = plan.strategy === "general" || plan.strategy === "grid";
  const repack = plan.packsRows && firesAgain && code`this.contents.repack(${SLOT}, ${BUFFER});`;
  context.addMethod(
    emit(lines(before, code`${evaluate.call({}, "this")};`, after, repack)).asMethod("protected"),
  );
}

/** A log builds only the rows that an evictor's plain slice would keep. */
function bufferOfSlot(
  { module, plan, window }: WindowContext,
  keyValues: Snippet,
  slice: number[] | undefined,
): Snippet {
  if (!plan.logsRows && !plan.packsRows)
    return code`const buffer = this.contents.buffers[${SLOT}];`;
  const operands = joined(
    [SLOT, keyValues, ...(slice ?? []).map((bound) => numberLiteral(bound))],
    ", ",
  );
  return lines(
    slice && asComment(module.quote(window.spans.evictor ?? window.spans.window)),
    code`const buffer = this.contents.unpack(${operands});`,
  );
}

function resultsCode(
  context: WindowContext,
  keys: WindowKeys,
  aggregates: AggregatesClass | undefined,
  rows: FiredRows,
): Snippet {
  const { process } = context.window;
  for (const state of process?.states ?? []) context.addPaneState(state);
  const keyStates = declareKeyStates(context, process);
  const stateOf = (state: State): Snippet =>
    keyStates.get(state) ?? context.paneState(state, "self");
  const emit = (value: Snippet | string): Snippet =>
    code`this.next(this.counted(${value}), ${END} - 1);`;
  const writer = context.writer({
    emit,
    readState: stateOf,
    writeState: (state, value) => code`${stateOf(state)} = ${value};`,
  });
  const keyNames = context.window.keys.map(({ variable }) => writer.declare(variable));

  const incremental = aggregates && accumulated(context, writer, aggregates, rows);
  const value = incremental?.value ?? (() => rows.list);
  const resultType = context.module.typeOf(context.window.resultType);
  const name = process ? "" : writer.declare({ name: "result", type: context.window.resultType });
  const statements = lines(
    incremental?.preparation,
    process
      ? processCode(writer, process, value)
      : lines(code`const ${name}: ${resultType} = ${value()};`, emit(name)),
  );
  const body = withLocal("keyState", code`this.keyStates.of(${KEY})`, writer.body(statements));
  const keyValues = context.window.keys.map(
    ({ variable }, at) =>
      writer.reads(variable) && code`const ${keyNames[at]} = ${keys.value(at)};`,
  );
  return lines(rows.preparation, ...keyValues, body);
}

/** The incremental function's value. A window that buffers works it out afresh from its rows. */
function accumulated(
  context: WindowContext,
  writer: BodyWriter,
  aggregates: AggregatesClass,
  rows: FiredRows,
): { preparation?: Snippet; value: () => string } {
  const { result, needsRows } = context.plan.accumulation as Accumulation;
  const replays = context.plan.buffersBecause !== undefined;
  const [holder, slot] = replays
    ? ["this.aggregates", code`this.scratch`]
    : ["this.contents", SLOT];
  for (const [{ variable }, routine] of aggregates.results) {
    writer.bind(variable, { ...routine.call({ slot }, holder), form: "operand" });
  }
  const value = (): string => writer.expression(result);
  if (!replays) return { value };
  const own = { scope: Scope.Private, isReadonly: true };
  context.properties.push(
    { ...own, name: "aggregates", initializer: `new ${aggregates.name}()` },
    { ...own, name: "scratch", initializer: "this.aggregates.open()" },
  );
  const { assigner } = context.window;
  const inherits = context.plan.slicesFit && assigner.kind === "count";
  const arrival = code`${inherits ? "this.arrival + " : ""}${local("arrival")}`;
  const preparation = lines(
    needsRows && rows.count && code`if (${rows.count} === 0) return;`,
    code`${holder}.reset(${slot});`,
    inherits &&
      rows.count &&
      code`wdsl.mergeEarlierRows(${PANE}, ${numberLiteral(assigner.size)} - ${rows.count}, ${holder}, ${slot});`,
    rows.forEach((row) => aggregates.add.call({ slot, row, arrival }, holder)),
  );
  return { preparation, value };
}

function processCode(
  writer: BodyWriter,
  { input, body }: ProcessFunction,
  value: () => Snippet | string,
): Snippet {
  const name = writer.declare(input);
  const statements = writer.block(body);
  if (!writer.reads(input) && !input.reassigned) return lines(statements);
  return lines(code`${input.reassigned ? "let" : "const"} ${name} = ${value()};`, statements);
}

/** Adds the table of `keyState`s, and returns the code that reads each. */
function declareKeyStates(
  context: WindowContext,
  process: ProcessFunction | undefined,
): Map<State, Snippet> {
  const { module } = context;
  const scope = new NameScope();
  const states = (process?.keyStates ?? []).map((state) => ({
    state,
    name: scope.claim(state.name),
  }));
  if (states.length === 0) return new Map();
  const types = states.map(({ state, name }) => `${name}: ${module.typeOf(state.type, name)}`);
  const values = states.map(({ state, name }) => `${name}: ${standalone(module, state.initial)}`);
  context.properties.push({
    scope: Scope.Protected,
    hasOverrideKeyword: true,
    isReadonly: true,
    name: "keyStates",
    initializer: `new wdsl.KeyStates<{ ${types.join("; ")} }>(this.keys, () => ({ ${values.join(", ")} }))`,
  });
  if (context.window.expiry !== undefined && !context.window.emitEmpty) {
    const forget = Routine.callback(
      "forgetKey",
      numbers("key"),
      "void",
      code`this.keyStates.forget(${KEY});`,
    );
    context.addMethod(forget.asMethod("protectedOverride"));
  }
  return new Map(states.map(({ state, name }) => [state, code`${KEY_STATE}.${name}`]));
}
