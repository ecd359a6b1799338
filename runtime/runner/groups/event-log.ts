import { ByteWriter } from "../../engine/text/byte-writer.js";
import { NO_BYTES, viewOf } from "../../engine/text/bytes.js";

/**
 * What a key group has done that the rest of the run must see, in the order that it did it. The
 * first three numbers of an event are its place among the events of all groups:
 *
 *     | step | the timer's time | the timer's rank | kind | length | that many bytes |
 *
 * What a row does itself has the time -Infinity, since it comes before the timers that it releases.
 */
export const EVENT_STEP = 0;
export const EVENT_TIME = 4;
export const EVENT_RANK = 12;
export const EVENT_KIND = 20;
export const EVENT_LENGTH = 22;
export const EVENT_HEADER_BYTES = 26;

/** A kind from 0 up is the index of an output, and the bytes are one row in its format. */
export const SAVED_ENTRY = -1;
/** The bytes are the row's time. */
export const LATE_ROW = -2;
export const FAULT = -3;
/** The general plan has set a timer. See `TimerRanks`. */
export const TIMER_SET = -4;
/** A row for the job's `LaterStages`. The bytes are its time, and then its values. */
export const RESULT = -5;
export const LATE_RESULT = -6;

export class EventLog extends ByteWriter {
  /** Where the last whole event ends: an encoder that throws leaves half of one behind. */
  private wholeLength = 0;

  constructor() {
    super(0);
  }

  /** The event's bytes follow, and then `end`. */
  begin(step: number, time: number, rank: number, kind: number): void {
    const at = (this.length = this.wholeLength);
    // Readers copy eight bytes at a time, and so may read past the end.
    this.reserve(EVENT_HEADER_BYTES + 8);
    const { view } = this;
    view.setInt32(at + EVENT_STEP, step, true);
    view.setFloat64(at + EVENT_TIME, time, true);
    view.setFloat64(at + EVENT_RANK, rank, true);
    view.setInt16(at + EVENT_KIND, kind, true);
    this.length = at + EVENT_HEADER_BYTES;
  }

  end(): void {
    const length = this.length - this.wholeLength - EVENT_HEADER_BYTES;
    this.reserve(8);
    this.view.setUint32(this.wholeLength + EVENT_LENGTH, length, true);
    this.wholeLength = this.length;
  }

  /** A snapshot can be far larger than the events that follow, so its memory is not kept. */
  clear(): void {
    if (this.wholeLength > 0 && this.view.getInt16(EVENT_KIND, true) === SAVED_ENTRY) {
      this.view = viewOf((this.bytes = NO_BYTES));
    }
    this.length = this.wholeLength = 0;
  }

  /** Drops the events that have been merged. */
  drop(bytes: number): void {
    this.bytes.copyWithin(0, bytes, this.wholeLength);
    this.length = this.wholeLength -= bytes;
  }

  protected override allocate(capacity: number): Uint8Array {
    return new Uint8Array(new SharedArrayBuffer(capacity));
  }
}
