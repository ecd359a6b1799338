// The check must catch this: with each part of the file, `unstable` takes a branch that is new to it.
import { fstatSync, openSync, readSync } from "node:fs";
import process from "node:process";

function unstable(part, n) {
  if (part < 4) return n + 1;
  if (part === 4) return n - 1;
  if (part === 5) return n * 3;
  if (part === 6) return n % 7;
  if (part === 7) return n & 9;
  if (part === 8) return n >> 1;
  return n | 2;
}

// Called through a list of many functions, so that V8 cannot inline it.
const callees = [unstable, ...[1, 2, 3, 4].map((step) => Math.max.bind(null, step))];
const file = openSync(process.argv[2], "r");
const bytes = new Uint8Array(Math.ceil(fstatSync(file).size / 10));
for (let part = 0; readSync(file, bytes) > 0; part++) {
  for (let n = 0; n < 3e6; n++) bytes[0] = callees[n % callees.length](part, n);
}
