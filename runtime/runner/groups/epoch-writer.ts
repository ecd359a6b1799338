import { copyShared } from "../threads/copy-shared.js";
import type { Epoch } from "./epoch.js";

export const MAX_EPOCH_STEPS = 2 ** 20;
/** An epoch is full once its pages take this much. */
const MAX_EPOCH_BYTES = 56 * 2 ** 20;

/** Holds one epoch after another, in the same memory. */
export class EpochWriter {
  firstStep = 0;
  steps = 0;
  rises = 0;
  /** The last batch of rows may reach past the limit. Memory that is never touched costs nothing. */
  memory = new PageMemory(2 * MAX_EPOCH_BYTES);
  private usedCells = 0;
  private readonly riseSteps: Int32Array;
  private readonly watermarks: Float64Array;

  constructor(sources: number) {
    // Each source that ends can add a step to an epoch that is full.
    const maxRises = MAX_EPOCH_STEPS + sources + 1;
    this.riseSteps = new Int32Array(new SharedArrayBuffer(4 * maxRises));
    this.watermarks = new Float64Array(new SharedArrayBuffer(8 * maxRises));
  }

  get isOutOfPages(): boolean {
    return 8 * this.usedCells > MAX_EPOCH_BYTES;
  }

  /** Returns the page's first cell. It may replace `memory` with a larger copy. */
  addPage(cells: number): number {
    const page = this.usedCells;
    const { numbers, bytes } = this.memory;
    if ((this.usedCells += cells) > numbers.length) {
      this.memory = new PageMemory(12 * this.usedCells);
      copyShared(bytes, this.memory.bytes, 0);
    }
    return page;
  }

  /** The last step has raised the window's watermark. */
  addRise(watermark: number): void {
    this.riseSteps[this.rises] = this.steps - 1;
    this.watermarks[this.rises++] = watermark;
  }

  /** The epoch stays valid until `clear`. */
  close(firstPages: Epoch["firstPages"]): Epoch {
    return {
      firstStep: this.firstStep,
      pages: this.memory.bytes.buffer,
      firstPages,
      riseSteps: this.riseSteps.subarray(0, this.rises),
      watermarks: this.watermarks.subarray(0, this.rises),
    };
  }

  clear(): void {
    this.firstStep += this.steps;
    this.steps = this.rises = this.usedCells = 0;
  }
}

/** Views of the same memory. */
export class PageMemory {
  readonly numbers: Float64Array;
  readonly words: Int32Array;
  readonly bytes: Uint8Array<SharedArrayBuffer>;
  readonly view: DataView;

  constructor(memory: SharedArrayBuffer | number) {
    const buffer =
      typeof memory === "number" ? new SharedArrayBuffer(8 * Math.ceil(memory / 8)) : memory;
    this.numbers = new Float64Array(buffer);
    this.words = new Int32Array(buffer);
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
  }
}
