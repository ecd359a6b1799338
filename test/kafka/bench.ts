// npm run bench:kafka [ROWS]: throughput, and the delay from the row that moves time to the result.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Broker } from "./support/broker.js";
import { buildRunner, rowsBetween, Running, sumsOf } from "./support/jobs.js";
import { Topic } from "./support/topic.js";

const ROWS = Number(process.argv[2] ?? 1_000_000);
const PARTITIONS = 4;
const BATCH = 5000;
const DELAY_SAMPLES = 40;
const CHECKPOINTS = [undefined, "100ms", "1s"];

const broker = new Broker();
const topics: Topic[] = [];
const jobs: Running[] = [];
process.once("exit", () => jobs.forEach(({ child }) => child.kill("SIGKILL")));
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));

function newTopic(partitions: number) {
  topics.push(new Topic(broker.port, `topic-${topics.length}`));
  return topics[topics.length - 1].create(partitions);
}

/** `results` resolves once a reader of committed messages has seen that many. */
async function startJob(runner: string, input: Topic, every: string | undefined) {
  const output = await newTopic(1);
  const folder = join(broker.folder, `saved-${output.name}`);
  const saving = every ? ["--checkpoint", folder, "--checkpoint-every", every] : [];
  const job = new Running([runner, input.url, "--output", output.url, ...saving]);
  jobs.push(job);
  let [offset, seen] = [0, 0];
  async function results(count: number) {
    while (seen < count) {
      if (job.child.exitCode !== null) throw new Error(`the job has ended: ${job.stderr}`);
      const { next, values } = await output.fetch(0, offset, 1000);
      [offset, seen] = [next, seen + values.length];
    }
    if (seen > count) throw new Error(`${seen} results came instead of ${count}`);
  }
  return { job, results };
}

async function fill(input: Topic) {
  const rows = rowsBetween(0, ROWS);
  for (let at = 0; at < ROWS; at += BATCH) {
    await input.send((at / BATCH) % PARTITIONS, rows.slice(at, at + BATCH));
  }
  for (let partition = 0; partition < PARTITIONS; partition++) {
    await input.send(partition, rowsBetween(ROWS + 1000, ROWS + 1001));
  }
  return sumsOf(rows).length;
}

async function rowsPerSecond(runner: string, input: Topic, count: number, every?: string) {
  const { job, results } = await startJob(runner, input, every);
  const start = performance.now();
  await results(count);
  const rate = Math.round((1000 * ROWS) / (performance.now() - start));
  await job.stop();
  return rate;
}

async function delays(runner: string, every: string | undefined) {
  const input = await newTopic(1);
  const { job, results } = await startJob(runner, input, every);
  const samples: number[] = [];
  for (let second = 0; second <= DELAY_SAMPLES + 1; second++) {
    // Rows must not keep step with the checkpoints.
    await sleep((second * 618) % (every === "1s" ? 1000 : 100));
    const start = performance.now();
    await input.send(0, rowsBetween(1000 * second, 1000 * second + 1));
    await results(second);
    if (second > 1) samples.push(performance.now() - start);
  }
  await job.stop();
  samples.sort((a, b) => a - b);
  const at = (share: number) => Math.round(samples[Math.ceil(share * samples.length) - 1]);
  return { "median delay, ms": at(0.5), "95% within, ms": at(0.95) };
}

await broker.create();
const [sums, copy] = [
  await buildRunner("sums", broker.folder),
  await buildRunner("copy", broker.folder),
];
const input = await newTopic(PARTITIONS);
const sumCount = await fill(input);
const table: Record<string, object> = {};
for (const every of CHECKPOINTS) {
  const delay = await delays(sums, every);
  table[every ? `checkpoints every ${every}` : "no checkpoints"] = {
    "windowed, rows/s": await rowsPerSecond(sums, input, sumCount, every),
    "copied, rows/s": await rowsPerSecond(copy, input, ROWS + PARTITIONS, every),
    ...delay,
  };
}
console.log(`${ROWS} rows in ${PARTITIONS} partitions, topic to topic, start-up included`);
console.table(table);
for (const topic of topics) topic.close();
await broker.kill();
