import { LINE_FEED } from "../input/bytes.js";
import { produceV9 } from "./client.js";
import type { Cluster, Layout } from "./cluster.js";

const ALL_REPLICAS = -1;
/** Well under the megabyte that a broker takes by default. */
const BATCH_BYTES = 256 * 1024;
const RECORD_OVERHEAD = 12;

/** Who writes, within a transaction. */
export interface Session {
  readonly transactionalId: string;
  readonly producerId: bigint;
  readonly producerEpoch: number;
  /** How many records each partition has had in this session. */
  readonly sequences: number[];
}

/** Cuts JSON Lines into batches of values. */
export function* batchesOf(lines: Buffer): Generator<Buffer[]> {
  let batch: Buffer[] = [];
  let size = 0;
  for (let start = 0, end; (end = lines.indexOf(LINE_FEED, start)) >= 0; start = end + 1) {
    if (batch.length > 0 && size + end - start > BATCH_BYTES) {
      yield batch;
      [batch, size] = [[], 0];
    }
    batch.push(lines.subarray(start, end));
    size += end - start + RECORD_OVERHEAD;
  }
  if (batch.length > 0) yield batch;
}

/** Sends one batch, and waits until every replica in step has it. */
export async function produce(
  cluster: Cluster,
  { leaders }: Layout,
  partition: number,
  values: readonly Buffer[],
  session?: Session,
): Promise<void> {
  const { address, settings } = cluster;
  const sent = session?.sequences[partition] ?? 0;
  const sequences = { getWithDefault: (): number => (session ? sent : -1) };
  await produceV9.api.async(
    await cluster.connect(leaders[partition]),
    ALL_REPLICAS,
    settings.connection.requestTimeout,
    values.map((value) => ({ topic: address.topic, partition, value })),
    { ...session, compression: settings.compression, sequences: sequences as never },
  );
  if (session) session.sequences[partition] = (sent + values.length) % 2 ** 31;
}
