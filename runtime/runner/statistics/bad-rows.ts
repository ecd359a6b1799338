import type { RunnableJob } from "../../engine/job/index.js";
import type { BadRow } from "../../engine/batch/row-reader.js";
import type { ByteSink } from "../../connectors/file/byte-sink.js";
import type { SavedBadRows } from "../checkpoint/saved-run.js";
import { describePlace } from "../../connectors/connector.js";
import { RunFailure, SkippableRow } from "../../errors/failures.js";
import { FLUSH_BYTES } from "../../connectors/sink.js";

/** Counts bad rows, and sets them aside if `--bad-rows` gives a place for them. */
export class BadRows {
  /** For each source. */
  readonly counts: number[];
  /** The place and cause of the first that was set aside. */
  first: string | undefined;
  private pending = "";

  constructor(
    private readonly definition: RunnableJob,
    /** Undefined if a bad row stops the run. */
    readonly place: string | undefined,
    private readonly sink: ByteSink | undefined,
    saved?: SavedBadRows,
  ) {
    this.counts = definition.sources.map(({ name }) => saved?.counts[name] ?? 0);
    this.first = saved?.first;
  }

  stopsAt({ fatal }: BadRow): boolean {
    return fatal || this.place === undefined;
  }

  /** Throws unless the run can go on. */
  add(index: number, file: string, row: BadRow): void {
    const { line, field, cause, raw, fatal } = row;
    const reason = field === undefined ? cause : `field ${field}: ${cause}`;
    this.counts[index]++;
    if (this.stopsAt(row)) {
      throw new (fatal ? RunFailure : SkippableRow)(
        describePlace(file, line),
        "bad-row",
        reason,
        raw,
      );
    }
    this.first ??= `${describePlace(file, line)}: ${reason}`;
    const source = this.definition.sources[index].name;
    this.pending += `${JSON.stringify({ source, file, line, field: field ?? null, cause, raw })}\n`;
    if (this.pending.length >= FLUSH_BYTES) this.flush();
  }

  flush(): void {
    const { pending } = this;
    this.pending = "";
    if (pending !== "") this.sink?.write(Buffer.from(pending));
  }

  /** Makes what has been flushed durable. */
  save(): SavedBadRows {
    const counts = this.definition.sources.map(({ name }, at) => [name, this.counts[at]] as const);
    return { counts: Object.fromEntries(counts), first: this.first, file: this.sink?.sync?.() };
  }

  close(): void {
    this.flush();
    this.sink?.close();
  }
}
