// Writes readings to standard output faster than a job takes them: node feed.mjs ROWS KEYS
// One block of rows is sent again and again, each time ten seconds later.
import { writeSync } from "node:fs";

const BLOCK_MILLISECONDS = 10_000;
const FIRST_BLOCK = Date.UTC(2024, 2, 1) / BLOCK_MILLISECONDS;
const [rows, keys] = process.argv.slice(2).map(Number);

// Each sensor reports twice in a block, in a seeded random order.
const sensors = Array.from({ length: 2 * keys }, (_, index) => index % keys);
let seed = 20240301;
const random = (bound) => (seed = (seed * 48271) % 2147483647) % bound;
for (let index = sensors.length - 1; index > 0; index--) {
  const other = random(index + 1);
  [sensors[index], sensors[other]] = [sensors[other], sensors[index]];
}

const timeOffsets = [];
let length = 0;
const lines = sensors.map((sensor, index) => {
  const at = Math.floor((FIRST_BLOCK + index / sensors.length) * BLOCK_MILLISECONDS);
  const head = `{"sensor":"sensor-${sensor}","at":`;
  const line = `${head}${at},"site":"lisbon-harbour","value":${random(100_000) / 100},"status":"ok"}\n`;
  timeOffsets.push(length + head.length);
  length += line.length;
  return line;
});
const block = Buffer.from(lines.join(""));

for (let count = 0; count * sensors.length < rows; count++) {
  const digits = Buffer.from(String(FIRST_BLOCK + count));
  for (const offset of timeOffsets) {
    for (let at = 0; at < digits.length; at++) block[offset + at] = digits[at];
  }
  for (let written = 0; written < block.length;) written += writeSync(1, block, written);
}
