// All that wdsl takes from other packages for Kafka. The published package holds this file bundled.
import { compressionsAlgorithms, loggers } from "@platformatic/kafka";
import { decompress } from "fzstd";

export {
  addOffsetsToTxnV3,
  addPartitionsToTxnV3,
  Connection,
  endTxnV3,
  fetchV13,
  findCoordinatorV4,
  initProducerIdV4,
  listOffsetsV7,
  metadataV12,
  offsetFetchV8,
  produceV9,
  txnOffsetCommitV3,
} from "@platformatic/kafka";
export type { Broker, ConnectionOptions, RecordsBatch } from "@platformatic/kafka";

// Node 20 lacks both this and zstd.
(Promise as { withResolvers?: unknown }).withResolvers ??= (): object => {
  let settlers = {};
  const promise = new Promise((resolve, reject) => (settlers = { resolve, reject }));
  return { promise, ...settlers };
};

if (!compressionsAlgorithms.zstd.available) {
  Object.assign(compressionsAlgorithms.zstd, {
    decompressSync: (bytes: Buffer): Buffer => Buffer.from(decompress(bytes)),
  });
}

// With DEBUG set, the client would print its requests, passwords included.
for (const logger of Object.values(loggers)) logger.enabled = false;
