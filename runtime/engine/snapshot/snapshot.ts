// A running job's state as text. docs/checkpoint-format.md describes it.
import type { JobDefinition } from "../job/definition.js";
import type { Engine } from "../job/engine.js";
import { countersOf, type CounterProgress } from "../job/topology.js";
import { ByteWriter } from "../text/byte-writer.js";
import { decodeText } from "../text/utf8.js";
import type { Progress, SavedEntry, SaveLine } from "../state/saved-state.js";
import { checksum } from "./checksum.js";
import { sourceLabel, counterLabels, windowLabels } from "./labels.js";
import { changesBetween, type Outline, outlineOf } from "./outline.js";
import { heldRowMisfit, restoreSource, type SavedSource, saveSource } from "./saved-sources.js";
import { SnapshotError } from "./snapshot-error.js";
import { LINE_FEED, readLines, writeLine } from "./value-lines.js";

const FORMAT = "wdsl-snapshot";
const VERSION = 1;
const CHUNK_BYTES = 256 * 1024;
/** Every version starts and ends like this, so that damage is never taken for a newer format. */
const OPENING = /^\["wdsl-snapshot",(\d+),/;
const OPENING_BYTES = 32;
const lastLine = (sum: number): string => `["end",${sum}]\n`;

interface Heading {
  readonly clock: number;
  readonly outline: Outline;
  /** By label: what each source and stage holds besides its keys' state. */
  readonly parts: Record<string, unknown>;
  /** Whatever the host wants back with the state, such as its place in the input. */
  readonly host?: unknown;
}

/** A parsed snapshot whose checksum is right. It can be restored any number of times. */
export interface Snapshot extends Heading {
  readonly entries: ReadonlyMap<string, readonly SavedEntry[]>;
}

/** The job must be between two rows. Each chunk is valid only until `write` returns. */
export function writeSnapshot(
  definition: JobDefinition,
  engine: Engine,
  write: (chunk: Uint8Array) => void,
  host?: unknown,
): void {
  const { operators, clock } = engine;
  const out = new ByteWriter();
  let sum = 0;
  const writeIfFull = (): void => {
    if (out.length < CHUNK_BYTES) return;
    sum = checksum(out.take(), sum);
    write(out.take());
    out.reset();
  };
  const add = (line: unknown): void => {
    writeLine(out, line);
    writeIfFull();
  };
  const addEncoded: SaveLine = (bytes, start, length) => {
    out.writeFrom(bytes, start, length);
    writeIfFull();
  };
  const outline = outlineOf(definition, operators);
  add([FORMAT, VERSION, { clock: clock.now, outline, parts: partsOf(definition, engine), host }]);
  windowLabels(operators).forEach((label, at) => {
    add(["part", label]);
    operators[at].snapshot(add, addEncoded);
  });
  out.writeAscii(lastLine(checksum(out.take(), sum)));
  write(out.take());
}

export function readSnapshot(bytes: Uint8Array): Snapshot {
  const version = OPENING.exec(decodeText(bytes, 0, Math.min(bytes.length, OPENING_BYTES)))?.[1];
  if (version === undefined) {
    throw new SnapshotError("snapshot-damaged", "this is no wdsl snapshot");
  }
  const body = bytes.subarray(0, bytes.lastIndexOf(LINE_FEED, -2) + 1);
  const ending = lastLine(checksum(body));
  const isWhole =
    bytes.length === body.length + ending.length &&
    decodeText(bytes, body.length, bytes.length) === ending;
  if (!isWhole) throw new SnapshotError("snapshot-damaged", "the snapshot is damaged or cut short");
  if (Number(version) !== VERSION) {
    const message = `the snapshot has format ${version}, from a newer wdsl; this one reads ${VERSION}`;
    throw new SnapshotError("snapshot-too-new", message);
  }
  const entries = new Map<string, SavedEntry[]>();
  let heading: unknown;
  let part: SavedEntry[] = [];
  for (const line of readLines(body) as Iterable<unknown[]>) {
    if (line[0] === FORMAT) heading = line[2];
    else if (line[0] === "part") entries.set(line[1] as string, (part = []));
    else part.push(line as SavedEntry);
  }
  return { ...(heading as Heading), entries };
}

/**
 * The engine must be new, and is left untouched if the state does not fit the job. Its clock is set
 * to the saved one, so the next `advanceClock` runs the timers that have come due since. Time spent
 * stopped does not count towards `idleAfter`.
 */
export function restoreSnapshot(definition: JobDefinition, engine: Engine, saved: Snapshot): void {
  const { operators, sources, guards, clock } = engine;
  const labels = windowLabels(operators);
  const entries = labels.map((label) => saved.entries.get(label) ?? []);
  const inputs = definition.sources.map(
    ({ name }) => saved.parts[sourceLabel(name)] as SavedSource,
  );
  refuseAny(changesBetween(saved.outline, outlineOf(definition, operators)));
  refuseAny([
    ...definition.sources.map((source, at) => heldRowMisfit(source, inputs[at])),
    ...operators.map((operator, at) => operator.misfit(entries[at])),
  ]);
  clock.now = saved.clock;
  sources.forEach(({ state }, at) => restoreSource(state, guards[at], inputs[at]));
  operators.forEach((operator, at) => {
    operator.restore(saved.parts[labels[at]] as Progress, entries[at]);
  });
  const counters = countersOf(engine.routes);
  counterLabels(counters).forEach((label, at) => {
    counters[at].restore(saved.parts[label] as CounterProgress | undefined);
  });
}

function partsOf(definition: JobDefinition, engine: Engine): Heading["parts"] {
  const { operators, sources, guards } = engine;
  const counters = countersOf(engine.routes);
  return Object.fromEntries([
    ...definition.sources.map((source, at) => [
      sourceLabel(source.name),
      saveSource(source, sources[at].state, guards[at]),
    ]),
    ...windowLabels(operators).map((label, at) => [label, operators[at].progress]),
    ...counterLabels(counters).map((label, at) => [label, counters[at].progress]),
  ]) as Heading["parts"];
}

function refuseAny(misfits: readonly (string | undefined)[]): void {
  const reasons = misfits.filter(Boolean).join("; ");
  if (reasons === "") return;
  throw new SnapshotError(
    "state-does-not-fit",
    `the saved state does not fit this job: ${reasons}`,
  );
}
