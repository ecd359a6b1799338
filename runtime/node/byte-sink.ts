import { fs, loadTty } from "./builtins.js";
import { reasonOf, RunFailure, systemCodeOf } from "./failures.js";
import { identityOf } from "./file-identity.js";

export interface ByteSink {
  readonly identity: string | undefined;
  readonly isTerminal?: boolean;
  /** Returns once every byte is taken, which is the back-pressure. False if the reader has left. */
  write(bytes: Uint8Array): boolean;
  /**
   * Undefined if it can take more. Otherwise no row is read until this settles. Asked after each
   * turn, so a failure in the background can be reported by rejecting.
   */
  whenReady?(): Promise<void> | undefined;
  /**
   * Makes all that was written durable, and gives plain data for the checkpoint. Nothing is
   * written between this and `commit`. Without `--checkpoint`, both come once, at the end.
   */
  prepare?(): unknown;
  /** The checkpoint is durable, so what was prepared may be shown. */
  commit?(): void | Promise<void>;
  /** Anything that was written to a sink with `commit`, and not committed, is to be dropped. */
  close(): void | Promise<void>;
}

const READER_LEFT = new Set(["EPIPE", "ECONNRESET", "EOF"]);
const SHORTEST_PAUSE = 0.05;
const LONGEST_PAUSE = 20;

export class DescriptorSink implements ByteSink {
  constructor(
    private readonly name: string,
    private readonly descriptor: number,
  ) {}

  get identity(): string | undefined {
    return identityOf(fs.fstatSync(this.descriptor, { bigint: true }));
  }

  get isTerminal(): boolean {
    return fs.fstatSync(this.descriptor).isCharacterDevice() && loadTty().isatty(this.descriptor);
  }

  write(bytes: Uint8Array): boolean {
    let pause = SHORTEST_PAUSE;
    for (let written = 0; written < bytes.length;) {
      try {
        written += fs.writeSync(this.descriptor, bytes, written);
        pause = SHORTEST_PAUSE;
      } catch (error) {
        const code = systemCodeOf(error) ?? "";
        if (READER_LEFT.has(code)) return false;
        if (code !== "EAGAIN") throw this.failure(error);
        // The pipe is full and non-blocking, and a job cannot yield in the middle of a firing.
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
        pause = Math.min(2 * pause, LONGEST_PAUSE);
      }
    }
    return true;
  }

  /** Empties a regular file. */
  truncate(): void {
    try {
      if (fs.fstatSync(this.descriptor).isFile()) fs.ftruncateSync(this.descriptor);
    } catch (error) {
      throw this.failure(error);
    }
  }

  close(): void {
    try {
      if (this.descriptor > 2) fs.closeSync(this.descriptor);
    } catch (error) {
      throw this.failure(error);
    }
  }

  private failure(error: unknown): RunFailure {
    return new RunFailure(
      this.name,
      "write-failed",
      `${reasonOf(error)}; the output is incomplete`,
    );
  }
}
