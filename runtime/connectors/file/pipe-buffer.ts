import { type ByteSink, READER_HAS_LEFT } from "./byte-sink.js";
import { OPEN_BRACE } from "../../formats/decoding/bytes.js";

/** How long a write may keep the job from handling a signal. */
const WRITE_TIMEOUT_MS = 100;
const RETRY_INTERVAL_MS = 5;
/** Past this a write blocks, since one firing cannot be paused and may give any number of rows. */
const MAX_BYTES = 16 * 2 ** 20;

/** Holds what a blocked pipe has not taken, so that the job can finish its turn and then wait. */
export class PipeBuffer {
  /** Each is whole rows. */
  #chunks: Uint8Array[] = [];
  #size = 0;
  #sentOfFirst = 0;
  #hasReaderLeft = false;

  constructor(private readonly offer: NonNullable<ByteSink["offer"]>) {}

  get isEmpty(): boolean {
    return this.#chunks.length === 0;
  }

  /** True once whoever can pause should, so that no write has to block. */
  get isBacklogged(): boolean {
    return this.#size > MAX_BYTES / 2;
  }

  /** If so, what it had not taken has been dropped. */
  get hasReaderLeft(): boolean {
    return this.#hasReaderLeft;
  }

  /** From the start of a row, even if the pipe has taken some of it. */
  unsent(encoding: BufferEncoding): string {
    const bytes = Buffer.concat(this.#chunks);
    const start = bytes.subarray(0, this.#sentOfFirst).lastIndexOf("\n") + 1;
    // Only in JSON Lines does every line feed end a row. Otherwise the whole chunk goes again.
    const isJson = encoding === "utf8" && bytes[0] === OPEN_BRACE;
    return bytes.toString(encoding, isJson ? start : 0);
  }

  /** False if the reader has left. */
  write(bytes: Uint8Array): boolean {
    const timeoutMs = this.isEmpty ? WRITE_TIMEOUT_MS : 0;
    this.#chunks.push(bytes);
    this.#size += bytes.length;
    this.#send(this.#size > MAX_BYTES ? Infinity : timeoutMs);
    // The caller uses its buffer again.
    if (!this.isEmpty) this.#chunks[this.#chunks.length - 1] = new Uint8Array(bytes);
    return !this.#hasReaderLeft;
  }

  async drain(): Promise<void> {
    while (!this.isEmpty) {
      await new Promise((resolve) => setTimeout(resolve, RETRY_INTERVAL_MS));
      this.#send(RETRY_INTERVAL_MS);
    }
  }

  drop(): void {
    this.#chunks = [];
    this.#size = this.#sentOfFirst = 0;
  }

  #send(timeoutMs: number): void {
    while (!this.isEmpty) {
      const [first] = this.#chunks;
      const count = this.offer(first.subarray(this.#sentOfFirst), timeoutMs);
      this.#hasReaderLeft ||= count === READER_HAS_LEFT;
      if (this.#hasReaderLeft) return this.drop();
      this.#sentOfFirst += count;
      if (this.#sentOfFirst < first.length) return;
      this.#chunks.shift();
      this.#size -= first.length;
      this.#sentOfFirst = 0;
    }
  }
}
