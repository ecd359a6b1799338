import { Backlog } from "./backlog.js";
import { type Broker, type Connection, fetchV13, listOffsetsV7 } from "./client.js";
import type { Cluster, Layout } from "./cluster.js";
import { hasCode, Leaderless, Refusal } from "./faults.js";
import { committedMessages } from "./messages.js";
import type { Feed, TopicPlace } from "./topic-batches.js";

const READ_COMMITTED = 1;
const OFFSET_OUT_OF_RANGE = 1;
const EARLIEST = -2n;
const KIBIBYTE = 1024;
/** For all partitions together, in one fetch. */
const FETCH_BYTES = 4096 * KIBIBYTE;
/** How long a broker may wait for a message. Briefly, if a full partition may soon want more. */
const LONG_WAIT = 250;
const SHORT_WAIT = 10;

/** Keeps a bounded backlog of each of a topic's partitions filled. */
export class Fetcher implements Feed {
  readonly backlogs: Backlog[] = [];
  topicId: string | undefined;
  failure: Error | undefined;
  onNews = (): void => {};
  private leaders: Layout["leaders"] = [];
  /** The brokers that have a loop fetching from them. */
  private readonly served = new Set<string>();

  constructor(
    private readonly cluster: Cluster,
    private readonly saved: TopicPlace | undefined,
    private readonly now: () => number,
    private readonly asFailure: (error: unknown) => Error,
  ) {
    this.topicId = saved?.topicId;
  }

  /** Resolves once the partitions are known, and goes on until the cluster is closed. */
  async start(): Promise<void> {
    await this.cluster.persist(() => this.refresh());
    this.watchLayout().catch(this.stop);
  }

  private readonly stop = (error: unknown): void => {
    this.failure ??= this.asFailure(error);
    this.onNews();
  };

  private async watchLayout(): Promise<void> {
    for (;;) {
      await this.cluster.pause(this.cluster.settings.layoutAge);
      await this.cluster.persist(async () => {
        await this.refresh();
        // No loop fetches such a partition, so only this one can tell of it, and give up.
        if (this.leaders.includes(undefined)) throw new Leaderless();
      });
    }
  }

  private async refresh(): Promise<void> {
    const { id, leaders } = await this.cluster.layout();
    if (id !== (this.topicId ??= id)) {
      throw new Refusal("the topic was deleted and made again, so its offsets mean nothing now");
    }
    this.leaders = leaders;
    const offsets = this.saved?.offsets ?? [];
    // A partition that was added since the first start must be read whole, or its loss noticed.
    const isFirstStart = offsets.length + this.backlogs.length === 0;
    for (let at = this.backlogs.length; at < Math.max(leaders.length, offsets.length); at++) {
      const isAdded = !isFirstStart && at >= offsets.length;
      this.backlogs.push(new Backlog(at, isAdded ? 0 : (offsets[at] ?? undefined)));
    }
    for (const leader of leaders) {
      if (!leader || this.served.has(nameOf(leader))) continue;
      this.served.add(nameOf(leader));
      this.serve(leader).catch(this.stop);
    }
  }

  private async serve(broker: Broker): Promise<void> {
    for (let round = 0; this.ledBy(broker).length > 0; round++) {
      let hasFailed = false;
      await this.cluster.persist(async () => {
        try {
          if (hasFailed) await this.refresh();
          await this.fetch(broker, round);
        } catch (error) {
          hasFailed = true;
          for (const backlog of this.ledBy(broker)) backlog.loseContact();
          throw error;
        }
      });
      this.onNews();
    }
    this.served.delete(nameOf(broker));
  }

  private ledBy(broker: Broker): Backlog[] {
    return this.backlogs.filter(({ partition }) => {
      const leader = this.leaders[partition];
      return leader !== undefined && nameOf(leader) === nameOf(broker);
    });
  }

  private async fetch(broker: Broker, round: number): Promise<void> {
    const share = Math.floor(FETCH_BYTES / this.backlogs.length);
    const partitionMaxBytes = Math.min(Math.max(share, 32 * KIBIBYTE), 512 * KIBIBYTE);
    const led = this.ledBy(broker);
    const wanting = led.filter(({ heldBytes }) => heldBytes < 2 * partitionMaxBytes);
    if (wanting.length === 0) return this.cluster.pause(SHORT_WAIT);
    // Only the first partition in a fetch is sure to get a batch that is over the limit.
    wanting.push(...wanting.splice(0, round % wanting.length));
    const connection = await this.cluster.connect(broker, "fetch");
    await this.findEarliest(connection, wanting);
    const partitions = wanting.map(({ partition, fetchFrom = 0 }) => ({
      partition,
      fetchOffset: BigInt(fetchFrom),
      currentLeaderEpoch: -1,
      lastFetchedEpoch: -1,
      partitionMaxBytes,
    }));
    const isUrgent = wanting.length < led.length || wanting.some(({ isAwaited }) => isAwaited);
    const topics = [{ topicId: this.topicId ?? "", partitions }];
    const wait = isUrgent ? SHORT_WAIT : LONG_WAIT;
    const askedAt = this.now();
    const { responses } = await fetchV13.api
      .async(connection, wait, 1, 4 * FETCH_BYTES, READ_COMMITTED, 0, -1, topics, [], "")
      .catch((error: unknown) => {
        throw hasCode(error, "OFFSET_OUT_OF_RANGE") ? this.lostOffsets(error) : error;
      });
    for (const answer of responses.flatMap((topic) => topic.partitions)) {
      const backlog = this.backlogs[answer.partitionIndex];
      const from = Number(partitions[wanting.indexOf(backlog)].fetchOffset);
      // After a change of leader, another broker's loop may have got there first.
      if (from !== backlog.fetchFrom) continue;
      backlog.add(
        committedMessages(answer.records ?? [], answer.abortedTransactions ?? [], from),
        { committed: Number(answer.lastStableOffset), written: Number(answer.highWatermark) },
        askedAt,
      );
    }
  }

  private async findEarliest(connection: Connection, backlogs: readonly Backlog[]): Promise<void> {
    const partitions = backlogs
      .filter(({ fetchFrom }) => fetchFrom === undefined)
      .map((it) => ({ partitionIndex: it.partition, currentLeaderEpoch: -1, timestamp: EARLIEST }));
    if (partitions.length === 0) return;
    const { topics } = await listOffsetsV7.api.async(connection, -1, READ_COMMITTED, [
      { name: this.cluster.address.topic, partitions },
    ]);
    for (const { partitionIndex, offset } of topics[0].partitions) {
      this.backlogs[partitionIndex].fetchFrom ??= Number(offset);
    }
  }

  private lostOffsets(error: unknown): Refusal {
    const { response } = error as { response: fetchV13.FetchResponse };
    const places = response.responses[0].partitions
      .filter(({ errorCode }) => errorCode === OFFSET_OUT_OF_RANGE)
      .map(
        (it) =>
          `partition ${it.partitionIndex} offset ${this.backlogs[it.partitionIndex].fetchFrom}`,
      );
    return new Refusal(
      `the topic no longer holds ${places.join(", ")}: retention or truncation took rows that were not read`,
    );
  }
}

function nameOf({ host, port }: Broker): string {
  return `${host}:${port}`;
}
