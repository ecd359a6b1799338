// Makes, fills and reads topics.
import "../../../runtime/kafka/client.js";
import * as kafka from "@platformatic/kafka";
import { readAddress } from "../../../runtime/kafka/address.js";
import { Cluster } from "../../../runtime/kafka/cluster.js";
import { committedMessages } from "../../../runtime/kafka/messages.js";
import { readSettings } from "../../../runtime/kafka/settings.js";

const clusterOf = (url: string) =>
  new Cluster(readAddress(url), readSettings(undefined, {}), () => {});

export async function isAnswering(port: number) {
  const cluster = clusterOf(`kafka://127.0.0.1:${port}/any`);
  try {
    const connection = await cluster.connect(cluster.address.brokers[0]);
    return (await kafka.metadataV12.api.async(connection, [], false, false)).brokers.length > 0;
  } catch {
    return false;
  } finally {
    cluster.close();
  }
}

/** An object goes as JSON, a string as it is, and null as a tombstone. */
export type Value = object | string | null;

export class Topic {
  readonly url: string;
  private readonly cluster: Cluster;

  constructor(
    port: number,
    readonly name: string,
  ) {
    this.url = `kafka://127.0.0.1:${port}/${name}`;
    this.cluster = clusterOf(this.url);
  }

  async create(numPartitions: number, settings: Record<string, string> = {}) {
    const configs = Object.entries(settings).map(([name, value]) => ({ name, value }));
    const topic = {
      name: this.name,
      numPartitions,
      replicationFactor: 1,
      assignments: [],
      configs,
    };
    await this.ask((to) => kafka.createTopicsV7.api.async(to, [topic], 30_000, false));
    for (let partition = 0; partition < numPartitions; partition++) await this.end(partition);
    return this;
  }

  async grow(count: number) {
    const topics = [{ name: this.name, count, assignments: null }];
    await this.ask((to) => kafka.createPartitionsV3.api.async(to, topics, 30_000, false));
  }

  async delete() {
    await this.ask((to) => kafka.deleteTopicsV6.api.async(to, [{ name: this.name }], 30_000));
  }

  /** As retention does. */
  async dropBefore(partitionIndex: number, offset: number) {
    const topics = [{ name: this.name, partitions: [{ partitionIndex, offset: BigInt(offset) }] }];
    await this.ask((to) => kafka.deleteRecordsV2.api.async(to, topics, 30_000));
  }

  async send(partition: number, values: readonly Value[], options = {}) {
    const messages = values.map((value) => ({
      topic: this.name,
      partition,
      key: Buffer.from("key"),
      value:
        value === null
          ? null
          : Buffer.from(typeof value === "string" ? value : JSON.stringify(value)),
    }));
    await this.ask((to) => kafka.produceV9.api.async(to, -1, 30_000, messages, options));
  }

  /** Sends the values in a transaction, and gives the way to end it. */
  async begin(partition: number, values: readonly Value[]) {
    const transactionalId = crypto.randomUUID();
    await this.ask(() => this.cluster.coordinator("transaction", transactionalId));
    const { producerId, producerEpoch } = await this.ask((to) =>
      kafka.initProducerIdV4.api.async(to, transactionalId, 300_000, -1n, -1),
    );
    const session = { transactionalId, producerId, producerEpoch };
    const topics = [{ name: this.name, partitions: [partition] }];
    await this.ask((to) => kafka.addPartitionsToTxnV3.api.async(to, [{ ...session, topics }]));
    await this.send(partition, values, session);
    return (commits: boolean) =>
      this.ask((to) =>
        kafka.endTxnV3.api.async(to, transactionalId, producerId, producerEpoch, commits),
      );
  }

  /** The offset after the last message, committed or not. */
  async end(partitionIndex = 0) {
    const partitions = [{ partitionIndex, currentLeaderEpoch: -1, timestamp: -1n }];
    const { topics } = await this.ask((to) =>
      kafka.listOffsetsV7.api.async(to, -1, 0, [{ name: this.name, partitions }]),
    );
    return Number(topics[0].partitions[0].offset);
  }

  /** The committed values, partition by partition. */
  async read() {
    const { leaders } = await this.cluster.persist(() => this.cluster.layout(true));
    const values: string[][] = [];
    for (const partition of leaders.keys()) {
      for (let from = 0, isDone = false; !isDone;) {
        const fetched = await this.fetch(partition, from, 0);
        values.push(fetched.values);
        isDone = fetched.next === from;
        from = fetched.next;
      }
    }
    return values.flat();
  }

  async fetch(partition: number, from: number, wait: number) {
    const place = { partition, fetchOffset: BigInt(from), partitionMaxBytes: 2 ** 20 };
    const partitions = [{ ...place, currentLeaderEpoch: -1, lastFetchedEpoch: -1 }];
    const topics = [{ topicId: this.name, partitions }];
    const { responses } = await this.ask((to) =>
      kafka.fetchV12.api.async(to, wait, 1, 2 ** 20, 1, 0, -1, topics, [], ""),
    );
    const [{ records, abortedTransactions }] = responses[0].partitions;
    const { bytes, ends, next } = committedMessages(records ?? [], abortedTransactions ?? [], from);
    return { next, values: ends.map((end, at) => bytes.toString("utf8", ends[at - 1] ?? 0, end)) };
  }

  close() {
    this.cluster.close();
  }

  private ask<Result>(request: (connection: kafka.Connection) => Promise<Result>) {
    const { cluster } = this;
    return cluster.persist(async () => request(await cluster.connect(cluster.address.brokers[0])));
  }
}
