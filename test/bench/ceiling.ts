import { join } from "node:path";
import type { Case } from "./cases.js";
import { wdslEntrant } from "./contenders.js";
import { inputsOf } from "./inputs/index.js";
import { MILLION, settingOf, type WorkloadName } from "./setting.js";

/** Runs a command twice at once, the second time into the file `$0`, and fails if either does. */
const TWICE = '"$@" > "$0" & "$@" && wait $!';

export const ceilingName = (workload: WorkloadName): string => `ceiling-${workload}`;

/** Two processors that share caches and memory are not twice as fast. Two whole runs show how fast. */
export function ceilingOf(workload: WorkloadName): Case {
  return {
    name: ceilingName(workload),
    traits: { workload: "ceiling" },
    peers: [],
    rules: { limit: 120, patience: Infinity },
    async prepare(scratch, rows) {
      const setting = settingOf(workload, rows, { keys: MILLION });
      const inputs = inputsOf(setting);
      const one = await wdslEntrant(setting, inputs, scratch);
      const two = await wdslEntrant({ ...setting, threads: 2 }, inputs, scratch);
      const twin = join(scratch, "twin.jsonl");
      return [
        { ...one, name: "1 thread" },
        { ...two, name: "2 threads" },
        { name: "two runs", variants: { only: ["sh", "-c", TWICE, twin, ...one.variants.only] } },
      ];
    },
  };
}
