import type { Operator, Partitioning } from "../../engine/job/index.js";
import type { Downstream } from "../../engine/windows/window-operator.js";
import type { Epoch } from "./epoch.js";
import { type EventLog, LATE_RESULT, RESULT } from "./event-log.js";
import {
  type ByteReader,
  readDouble,
  type RowCodec,
  rowCodecOf,
  writeDouble,
} from "./row-codec.js";

/** Every generated window passes its results, and its late rows if it keeps them, to these. */
interface Exits {
  next: Downstream<unknown>;
  late?: Downstream<unknown>;
}

type RowTypes = NonNullable<Partitioning["passesOn"]>;

/** Makes the rows that leave a key group's window into events. `begin` starts one of a kind. */
export function interceptExits(
  window: Operator,
  types: RowTypes,
  events: EventLog,
  begin: (kind: number) => void,
): void {
  const exitOf =
    (kind: number, codec: RowCodec): Downstream<unknown> =>
    (row, time) => {
      begin(kind);
      writeDouble(events, time);
      codec.write(events, row);
      events.end();
    };
  const exits = window as Operator & Exits;
  exits.next = exitOf(RESULT, rowCodecOf(types.results));
  if (types.lateRows) exits.late = exitOf(LATE_RESULT, rowCodecOf(types.lateRows));
}

/**
 * What follows the split window in a job that has further windows. Their keys are other ones, so
 * they run on the job's own thread, and get the groups' rows and the watermarks in merged order.
 */
export class LaterStages {
  private readonly exits: Exits;
  private readonly results: RowCodec;
  private readonly lateRows: RowCodec;
  private readonly from: ByteReader = { view: new DataView(new ArrayBuffer(0)), at: 0 };
  /** How many of the epoch's rises they have had. */
  private rises = 0;

  constructor(
    window: Operator,
    private readonly windows: readonly Operator[],
    types: RowTypes,
  ) {
    this.exits = window as Operator & Exits;
    this.results = rowCodecOf(types.results);
    this.lateRows = rowCodecOf(types.lateRows ?? "{}");
  }

  /** The step that they are at: that of the last rise, or of the last row. */
  step = -1;

  startEpoch(): void {
    this.rises = 0;
    this.step = -1;
  }

  advanceWatermark(watermark: number): void {
    for (const window of this.windows) window.advanceWatermark(watermark);
  }

  /** Passes on the rises that came before a step. It can be called again after a `Pause`. */
  advanceTo(step: number, { riseSteps, watermarks }: Epoch): void {
    for (; this.rises < riseSteps.length && riseSteps[this.rises] < step; this.rises++) {
      this.step = riseSteps[this.rises];
      this.advanceWatermark(watermarks[this.rises]);
    }
    this.step = step;
  }

  push(kind: number, view: DataView, start: number): void {
    const { from, exits } = this;
    from.view = view;
    from.at = start;
    const time = readDouble(from);
    if (kind === RESULT) exits.next(this.results.read(from), time);
    else exits.late?.(this.lateRows.read(from), time);
  }
}
