import {
  addOffsetsToTxnV3,
  addPartitionsToTxnV3,
  type Connection,
  endTxnV3,
  initProducerIdV4,
  offsetFetchV8,
  txnOffsetCommitV3,
} from "./client.js";
import type { Cluster } from "./cluster.js";
import { hasCode, Refusal } from "./faults.js";
import { batchesOf, produce, type Session } from "./producer.js";

/** A run that is killed and never resumed blocks the topic's readers for this long. */
const TRANSACTION_TIMEOUT = 60_000;
const BUSY_PAUSE = 5;
const BUSY_ATTEMPTS = 200;

/**
 * Writes numbered transactions, each exactly once. A transaction also commits its number, as the
 * offset of a consumer group, so whoever is in doubt can fence the last writer and look.
 */
export class Transactions {
  private session: Session | undefined;
  /** Zero if the brokers know of none. */
  private lastCommitted = 0;
  private turn = 0;

  constructor(
    private readonly cluster: Cluster,
    /** Names both the transactions and the group. */
    private readonly id: string,
  ) {}

  /** Ends any earlier writer's transaction, and gives the number of the last that was committed. */
  async recover(): Promise<number> {
    await this.cluster.persist(() => this.fence());
    return this.lastCommitted;
  }

  /** Does nothing if this number is committed already. */
  commit(number: number, lines: Buffer): Promise<void> {
    return this.cluster.persist(async () => {
      const session = this.session ?? (await this.fence());
      if (this.lastCommitted > number) {
        throw new Refusal("another run writes here from a copy of the same checkpoint");
      }
      if (this.lastCommitted === number) return;
      // After a failure, nothing is known of the transaction until it has been fenced.
      this.session = undefined;
      await this.transact(session, number, lines);
      this.session = session;
      this.lastCommitted = number;
    });
  }

  private async fence(): Promise<Session> {
    const { cluster, id } = this;
    const coordinator = await cluster.coordinator("transaction", id);
    const { producerId, producerEpoch } = await this.whenFree(() =>
      initProducerIdV4.api.async(coordinator, id, TRANSACTION_TIMEOUT, -1n, -1),
    );
    const topics = [{ name: cluster.address.topic, partitionIndexes: [0] }];
    const { groups } = await offsetFetchV8.api.async(
      await cluster.coordinator("group", id),
      [{ groupId: id, memberEpoch: -1, topics }],
      true,
    );
    this.lastCommitted = Math.max(Number(groups[0].topics[0].partitions[0].committedOffset), 0);
    return (this.session = { transactionalId: id, producerId, producerEpoch, sequences: [] });
  }

  private async transact(session: Session, number: number, lines: Buffer): Promise<void> {
    const { cluster, id } = this;
    const { producerId, producerEpoch } = session;
    const layout = await cluster.layout(true);
    const coordinator = await cluster.coordinator("transaction", id);
    await this.whenFree(() =>
      addOffsetsToTxnV3.api.async(coordinator, id, producerId, producerEpoch, id),
    );
    const joined = new Set<number>();
    for (const values of batchesOf(lines)) {
      const partition = this.turn++ % layout.leaders.length;
      if (!joined.has(partition)) await this.join(coordinator, session, partition);
      joined.add(partition);
      await produce(cluster, layout, partition, values, session);
    }
    const marker = { partitionIndex: 0, committedOffset: BigInt(number), committedLeaderEpoch: -1 };
    const group = await cluster.coordinator("group", id);
    await txnOffsetCommitV3.api.async(group, id, id, producerId, producerEpoch, -1, "", null, [
      { name: cluster.address.topic, partitions: [marker] },
    ]);
    await endTxnV3.api.async(coordinator, id, producerId, producerEpoch, true);
  }

  private async join(coordinator: Connection, session: Session, partition: number): Promise<void> {
    const topics = [{ name: this.cluster.address.topic, partitions: [partition] }];
    await addPartitionsToTxnV3.api.async(coordinator, [{ ...session, verifyOnly: false, topics }]);
  }

  /** A coordinator takes a moment to finish the transaction before. */
  private async whenFree<Result>(ask: () => Promise<Result>): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await ask();
      } catch (error) {
        if (attempt === BUSY_ATTEMPTS || !hasCode(error, "CONCURRENT_TRANSACTIONS")) throw error;
      }
      await this.cluster.pause(BUSY_PAUSE);
    }
  }
}
