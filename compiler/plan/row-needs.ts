// Works out, from the outputs back, which fields of each stream are read and whether rows are kept.
import type { Block, Pairing, Stream, Variable } from "../../language/typed/index.js";
import { walkBlock } from "../../language/typed/walk.js";
import { type Type, withoutNull } from "../../language/types.js";
import { type Graph, lateStreamOf, rowConsumers } from "./graph.js";
import { joinsInLog, keyFieldsOf, sidesOf } from "./kept-rows.js";
import type { Consumer, WindowPlan } from "./plan.js";
import { isSamePath } from "./source-usage.js";
import { addCode, asBlock, definedTriggers } from "./window-code.js";

export class RowNeeds {
  readonly fields = new Set<string>();
  /** The row is used as a whole, so any field may be read. */
  whole = false;
  kept = false;

  /** Notes what `code` does with `row`. Anything but reading a field may keep it. */
  note(row: Variable | undefined, code: Block): void {
    walkBlock(code, (expression, parent) => {
      if (expression.kind !== "variable" || expression.variable !== row) return;
      if (parent?.kind === "field") this.fields.add(parent.name);
      else this.keepWhole();
    });
  }

  /** A row that is stored as values is read whole, but for the fields that its key gives. */
  noteStored(type: Type, keyPaths: readonly (readonly string[])[]): void {
    if (type.kind !== "record") this.whole = true;
    for (const { name } of type.kind === "record" ? type.fields : []) {
      if (!keyPaths.some((path) => isSamePath(path, [name]))) this.fields.add(name);
    }
  }

  keepWhole(): void {
    this.whole = this.kept = true;
  }

  include(other: RowNeeds, { copied = false } = {}): void {
    for (const field of other.fields) this.fields.add(field);
    this.whole ||= other.whole;
    this.kept ||= other.kept && !copied;
  }
}

export function rowNeeds(
  graph: Graph,
  windows: ReadonlyMap<Stream, WindowPlan>,
): (stream: Stream) => RowNeeds {
  const known = new Map<Stream, RowNeeds>();
  /** By the map that makes a row one side of it. A late row would take that side with it. */
  const loggedJoins = new Map<Stream, WindowPlan>();
  for (const plan of windows.values()) {
    if (!joinsInLog(plan) || lateStreamOf(graph, plan.stream)) continue;
    for (const side of sidesOf(plan)) loggedJoins.set(side, plan);
  }

  function needsOf(stream: Stream): RowNeeds {
    let needs = known.get(stream);
    if (needs === undefined) {
      needs = new RowNeeds();
      for (const consumer of rowConsumers(graph, stream)) noteConsumer(needs, consumer);
      if (stream.kind === "source" && stream.eventTime !== undefined) {
        const { row, at, watermark } = stream.eventTime;
        needs.note(row, asBlock(at, watermark));
        // A checkpoint may hand the held row to an edited job, which reads other fields.
        needs.whole ||= stream.eventTime.maxAhead !== undefined;
      }
      known.set(stream, needs);
    }
    return needs;
  }

  function noteConsumer(needs: RowNeeds, consumer: Consumer): void {
    if (consumer.kind === "output") return needs.keepWhole();
    const join = loggedJoins.get(consumer);
    if (join !== undefined) return noteSide(needs, join, consumer);
    if ("value" in consumer) needs.note(consumer.row, asBlock(consumer.value));
    if (consumer.kind === "filter" || consumer.kind === "union") needs.include(needsOf(consumer));
    const plan = windows.get(consumer);
    if (plan === undefined) return;
    noteWindow(needs, plan);
    const late = lateStreamOf(graph, consumer);
    if (late !== undefined) needs.include(needsOf(late), { copied: true });
  }

  return needsOf;
}

/** The log copies a side's values, so its row is not kept. */
function noteSide(needs: RowNeeds, plan: WindowPlan, side: Stream): void {
  const { window } = plan.stream;
  const { name, type } = (window.pairing as Pairing).pairType.fields[sidesOf(plan).indexOf(side)];
  // A key that the reader does not look up is worked out from the row.
  const given = plan.keyOrigins.includes(undefined) ? [] : keyFieldsOf(window);
  const paths = given.flatMap(({ path }) => (path[0] === name ? [path.slice(1)] : []));
  needs.noteStored(withoutNull(type), paths);
}

function noteWindow(needs: RowNeeds, plan: WindowPlan): void {
  const { stream, accumulation, buffersBecause, keyOrigins } = plan;
  const { row, keys, assigner, trigger } = stream.window;
  if (plan.logsRows || plan.packsRows)
    needs.noteStored(
      row.type,
      keyFieldsOf(stream.window).map(({ path }) => path),
    );
  else if (buffersBecause !== undefined) needs.keepWhole();
  needs.note(
    row,
    asBlock(...keys.map((key, index) => (keyOrigins[index] ? undefined : key.value))),
  );
  if (assigner.kind === "session") needs.note(row, asBlock(assigner.gap));
  if (assigner.kind === "defined") needs.note(assigner.assign.parameters[0], assigner.assign.body);
  for (const { onElement } of definedTriggers(trigger)) {
    if (onElement !== undefined) needs.note(onElement.parameters[0], onElement.body);
  }
  if (accumulation !== undefined) {
    needs.note(accumulation.row, accumulation.aggregates.flatMap(addCode));
  }
}
