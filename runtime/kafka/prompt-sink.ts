import type { ByteSink } from "../node/byte-sink.js";
import type { Cluster, Layout } from "./cluster.js";
import { batchesOf, produce } from "./producer.js";

const MOST_HELD_BYTES = 2 ** 20;

/** Sends rows as they come, at least once: a batch whose answer is lost goes again. */
export class PromptSink implements ByteSink {
  readonly identity = undefined;
  private held: Buffer[] = [];
  private heldBytes = 0;
  private sending: Promise<void> | undefined;
  private hasFailed = false;
  private isFailureKnown = false;
  private layout: Layout | undefined;
  private layoutAt = 0;
  private turn = 0;

  constructor(
    private readonly cluster: Cluster,
    private readonly fail: (error: unknown) => never,
  ) {}

  write(bytes: Uint8Array): boolean {
    this.held.push(Buffer.from(bytes));
    this.heldBytes += bytes.length;
    if (this.sending) return true;
    this.sending = this.sendHeld().catch(this.fail);
    this.sending.catch(() => (this.hasFailed = true));
    return true;
  }

  whenReady(): Promise<void> | undefined {
    return this.hasFailed || this.heldBytes > MOST_HELD_BYTES ? this.drain() : undefined;
  }

  async close(): Promise<void> {
    try {
      if (!this.isFailureKnown) await this.drain();
    } finally {
      this.cluster.close();
    }
  }

  private async drain(): Promise<void> {
    try {
      await this.sending;
    } catch (error) {
      this.isFailureKnown = true;
      throw error;
    }
  }

  private async sendHeld(): Promise<void> {
    while (this.held.length > 0) {
      const lines = Buffer.concat(this.held);
      [this.held, this.heldBytes] = [[], 0];
      for (const values of batchesOf(lines)) await this.cluster.persist(() => this.send(values));
    }
    this.sending = undefined;
  }

  private async send(values: readonly Buffer[]): Promise<void> {
    const { cluster } = this;
    let { layout } = this;
    if (!layout || performance.now() - this.layoutAt > cluster.settings.layoutAge) {
      layout = await cluster.layout(true);
      this.layoutAt = performance.now();
    }
    // A failure may mean that the leaders have changed.
    this.layout = undefined;
    await produce(cluster, layout, this.turn++ % layout.leaders.length, values);
    this.layout = layout;
  }
}
