// Names that a release exported and that have since changed. Its modules and programs still use them.
import type { RowReader } from "./engine/batch/row-reader.js";

export { Counter as Tally } from "./engine/job/topology.js";
export type {
  RowPage as RowLog,
  RowShape as RowLayout,
  RowShape as RowLogShape,
} from "./engine/state/row-pages.js";
export { WindowState as Contents } from "./engine/state/window-state.js";
export { AlignedWindows as GridWindows } from "./engine/windows/aligned-windows.js";

/** Released modules give it a second copy of their stages. Their first copy now takes every row. */
export class Runs<Row> {
  constructor(
    readonly settings: { add(reader: RowReader<Row>, ...rest: never[]): void } & Record<
      string,
      unknown
    >,
  ) {}
}
