// The tumbling and irregular jobs as one would write it without a framework: readline, JSON.parse and Map.
import { createReadStream } from "node:fs";
import process from "node:process";
import { createInterface } from "node:readline";

const SIZE = 60_000;
const OUT_OF_ORDER = 2000;

const windows = new Map();
let watermark = -Infinity;

function fireWindows() {
  for (const [startTime, sensors] of windows) {
    if (startTime + SIZE - 1 > watermark) continue;
    const start = new Date(startTime).toISOString();
    let text = "";
    for (const [sensor, { n, total, highest }] of sensors) {
      text += JSON.stringify({ sensor, start, n, total, highest }) + "\n";
    }
    process.stdout.write(text);
    windows.delete(startTime);
  }
}

function add(sensor, time, value) {
  if (value === undefined || value === null) return;
  const at = typeof time === "number" ? time : Date.parse(time);
  const start = at - (at % SIZE);
  if (start + SIZE - 1 <= watermark) return;
  let sensors = windows.get(start);
  if (!sensors) windows.set(start, (sensors = new Map()));
  let state = sensors.get(sensor);
  if (!state) sensors.set(sensor, (state = { n: 0, total: 0, highest: -Infinity }));
  state.n += 1;
  state.total += value;
  state.highest = Math.max(state.highest, value);
  if (at - OUT_OF_ORDER - 1 > watermark) {
    watermark = at - OUT_OF_ORDER - 1;
    fireWindows();
  }
}

function addJson(line) {
  const row = JSON.parse(line);
  add(row.sensor ?? row.device.sensor, row.at, row.value);
}

function addCsv(line) {
  const [sensor, at, , value] = line.split(",");
  if (at !== "at") add(sensor, Number(at) || at, Number(value));
}

createInterface({ input: createReadStream(process.argv[2]), crlfDelay: Infinity })
  .on("line", process.argv[2].endsWith(".csv") ? addCsv : addJson)
  .on("close", () => {
    watermark = Infinity;
    fireWindows();
  });
