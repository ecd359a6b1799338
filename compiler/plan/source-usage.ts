import type { SourceStream } from "../../language/typed/index.js";

/** What a job needs from a source's rows. */
export interface SourceUsage {
  readonly source: SourceStream;
  /** The top-level fields that the job's code reads. The others are checked, but never built. */
  readonly usedFields: ReadonlySet<string>;
  /** False if nothing holds on to a row, so that one object can serve them all. */
  readonly rowsAreKept: boolean;
  /** The fields, nullable or not, whose keys the reader looks up. */
  readonly keyPaths: readonly (readonly string[])[];
}

/** The fields whose values matter. A field that is only a key needs no string. */
export function decodedFields({ usedFields, keyPaths }: SourceUsage): ReadonlySet<string> {
  return new Set([...usedFields, ...keyPaths.map(([name]) => name)]);
}

export function isSamePath(one: readonly string[], other: readonly string[]): boolean {
  return one.length === other.length && one.every((name, index) => name === other[index]);
}
