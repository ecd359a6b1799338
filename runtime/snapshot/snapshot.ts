// A running job's state as text. docs/checkpoint-format.md describes it.
import type { JobDefinition } from "../core/definition.js";
import type { Engine } from "../core/engine.js";
import { ByteWriter } from "../output/byte-writer.js";
import type { Progress, SavedEntry } from "../windows/saved-state.js";
import { changesBetween, type Outline, outlineOf, sourceLabel, windowLabels } from "./outline.js";
import { SnapshotError } from "./snapshot-error.js";
import { readLines, writeLine } from "./value-lines.js";

const FORMAT = "wdsl-snapshot";
const VERSION = 1;
const PIECE_BYTES = 256 * 1024;

interface Heading {
  readonly clock: number;
  readonly outline: Outline;
  /** By label: what each source and window holds besides its keys' state. */
  readonly parts: Record<string, unknown>;
  /** Whatever the host wants back with the state, such as its place in the input. */
  readonly host?: unknown;
}

/** A snapshot that has been read and found whole. */
export interface Snapshot extends Heading {
  readonly entries: ReadonlyMap<string, readonly SavedEntry[]>;
}

/** The job must be between two rows. Each piece is valid only until `write` returns. */
export function writeSnapshot(
  definition: JobDefinition,
  engine: Engine,
  write: (piece: Uint8Array) => void,
  host?: unknown,
): void {
  const { operators, sources, clock } = engine;
  const labels = windowLabels(operators);
  const out = new ByteWriter();
  let lines = 0;
  const add = (line: unknown): void => {
    lines++;
    writeLine(out, line);
    if (out.length < PIECE_BYTES) return;
    write(out.take());
    out.reset();
  };
  const parts = Object.fromEntries([
    ...definition.sources.map(({ name }, at) => [sourceLabel(name), sources[at].state.progress]),
    ...labels.map((label, at) => [label, operators[at].progress]),
  ]) as Heading["parts"];
  add([
    FORMAT,
    VERSION,
    { clock: clock.now, outline: outlineOf(definition, operators), parts, host },
  ]);
  operators.forEach((operator, at) => {
    add(["part", labels[at]]);
    operator.snapshot(add);
  });
  add(["end", lines]);
  write(out.take());
}

export function readSnapshot(bytes: Uint8Array): Snapshot {
  const lines = parsed(bytes);
  const [format, version, heading] = lines.at(0) ?? [];
  if (format !== FORMAT) throw new SnapshotError("snapshot-damaged", "this is no wdsl snapshot");
  if (version !== VERSION) {
    const message = `it has format ${String(version)}, from a newer wdsl; this one reads ${VERSION}`;
    throw new SnapshotError("snapshot-too-new", message);
  }
  const [last, count] = lines.pop() ?? [];
  if (last !== "end" || count !== lines.length) {
    throw new SnapshotError("snapshot-damaged", "the snapshot is cut short");
  }
  const entries = new Map<string, SavedEntry[]>();
  let part: SavedEntry[] = [];
  for (const line of lines.slice(1)) {
    if (line[0] === "part") entries.set(line[1] as string, (part = []));
    else part.push(line as SavedEntry);
  }
  return { ...(heading as Heading), entries };
}

/** The engine must be new. If the job no longer fits, it is left as it was. */
export function restoreSnapshot(definition: JobDefinition, engine: Engine, saved: Snapshot): void {
  const { operators, sources, clock } = engine;
  const changes = changesBetween(saved.outline, outlineOf(definition, operators));
  if (changes.length > 0) {
    const message = `the saved state does not fit this job: ${changes.join("; ")}`;
    throw new SnapshotError("state-does-not-fit", message);
  }
  clock.now = saved.clock;
  definition.sources.forEach(({ name }, at) => {
    sources[at].state.restore(saved.parts[sourceLabel(name)] as never);
  });
  windowLabels(operators).forEach((label, at) => {
    operators[at].restore(saved.parts[label] as Progress, saved.entries.get(label) ?? []);
  });
}

function parsed(bytes: Uint8Array): unknown[][] {
  try {
    return [...readLines(bytes)].map((line) => (Array.isArray(line) ? (line as unknown[]) : []));
  } catch {
    throw new SnapshotError("snapshot-damaged", "the snapshot is damaged, or is no wdsl snapshot");
  }
}
