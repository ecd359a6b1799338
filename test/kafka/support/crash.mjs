// Loaded before a runner. Kills it, or another process, around one of its requests to a broker.
import { Socket } from "node:net";

const { api, count, isSent, victim = process.pid } = JSON.parse(process.env.CRASH);
const { write } = Socket.prototype;
let seen = 0;

Socket.prototype.write = function (bytes, ...rest) {
  const isDue = Buffer.isBuffer(bytes) && bytes.readInt16BE(4) === api && ++seen === count;
  if (isDue && !isSent) process.kill(victim, "SIGKILL");
  const result = write.call(this, bytes, ...rest);
  if (isDue && isSent) process.kill(victim, "SIGKILL");
  return result;
};
