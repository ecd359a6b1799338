import { loadOs, loadV8 } from "../builtins.js";
import type { MemoryUse } from "../host.js";

/** V8 sizes its heap so that the young generation is at most about this share of it. */
const YOUNG_SHARE = 0.1;

export function memoryGauge(): () => MemoryUse[] {
  let limits: { heap: number; machine: number } | undefined;
  return () => {
    limits ??= { heap: oldSpaceLimit(), machine: machineLimit() };
    const old = loadV8()
      .getHeapSpaceStatistics()
      .filter((space) => !space.space_name.startsWith("new_"))
      .reduce((sum, space) => sum + space.space_used_size, 0);
    return [
      { kind: "heap", used: old, limit: limits.heap },
      // Typed arrays lie outside the heap, so only this sees them.
      { kind: "machine", used: process.memoryUsage.rss(), limit: limits.machine },
    ];
  };
}

/** State lives in the old generation, but V8 tells only the limit of the whole heap. */
function oldSpaceLimit(): number {
  const options = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const asked = [...options.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  const whole = loadV8().getHeapStatistics().heap_size_limit;
  return Number(asked) * 2 ** 20 || whole * (1 - YOUNG_SHARE);
}

function machineLimit(): number {
  return Math.min(process.constrainedMemory() || Infinity, loadOs().totalmem());
}
