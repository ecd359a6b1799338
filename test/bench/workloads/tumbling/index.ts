import { fileURLToPath } from "node:url";
import { seededRandom } from "../../random.js";
import type { Workload } from "../../workload.js";

const KEYS = 10_000;
const ROWS_PER_SECOND = 2000;
const DISORDER = 2000;
const START = Date.UTC(2024, 2, 1);
const SITES = ["amsterdam-north", "lisbon-harbour", "oslo", "turin-assembly-2"];
const STATES = ["ok", "ok", "ok", "calibrating", "low-battery"];

/** Rows of about 100 bytes with five fields, of which the job uses three. */
export const tumbling: Workload = {
  name: "tumbling",
  folder: fileURLToPath(new URL(".", import.meta.url)),
  extension: "jsonl",
  goals: { "plain-node": 5 },
  *lines(rows) {
    const random = seededRandom(20240301);
    for (let index = 0; index < rows; index++) {
      const row = {
        sensor: `sensor-${random(KEYS)}`,
        at: START + Math.floor((index * 1000) / ROWS_PER_SECOND) - random(DISORDER),
        site: SITES[random(SITES.length)],
        value: random(100_000) / 100,
        status: STATES[random(STATES.length)],
      };
      yield `${JSON.stringify(row)}\n`;
    }
  },
};
