import { appendFileSync, renameSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { POLL_EVERY, SETTLE_AFTER } from "../../../runtime/node/follow/follower.js";
import { loadJob } from "../../support/load-job.js";
import { jobOf, linesAt, MINUTE } from "../account/support.js";
import { finish, folderWith, start } from "./fake-host.js";

const echo = loadJob("source rows { key: string, n: int }\noutput out = rows").definition;
const numbersOf = (host) => host.rows.map(({ n }) => n);

test("earlier files come first, half a line waits, and each file has its own header and lines", async () => {
  const path = folderWith({ "old.csv": "key,n\na,1", "log.csv": "key,n\na,2\na,3" });
  const { host, done } = start(echo, "--follow", path("old.csv"), path("log.csv"));
  await host.pass(0);
  expect(numbersOf(host)).toEqual([1, 2]);
  appendFileSync(path("log.csv"), "0\na,4");
  await host.pass(POLL_EVERY);
  expect(numbersOf(host)).toEqual([1, 2, 30]);
  renameSync(path("log.csv"), path("log.csv.1"));
  writeFileSync(path("log.csv"), "n,key\n5,a\nsix,a\n");
  await host.pass(POLL_EVERY);
  await host.pass(SETTLE_AFTER);
  expect(await done).toBe(1);
  expect(numbersOf(host)).toEqual([1, 2, 30, 4, 5]);
  expect(host.errors).toContain("log.csv:3: error[bad-row]");
});

test("a quiet file goes idle", async () => {
  const path = folderWith({ log: linesAt(0, 0.5) });
  const { host, done } = start(jobOf("idleAfter: 1m"), "--follow", path("log"));
  await host.pass(0);
  await host.pass(MINUTE / 2);
  expect(host.rows).toEqual([]);
  await host.pass(2 * MINUTE);
  await host.pass(MINUTE);
  expect(host.rows).toEqual([{ n: 2 }]);
  appendFileSync(path("log"), '{"at":"never"}\n');
  await host.pass(POLL_EVERY);
  expect(await done).toBe(1);
});

test("a compressed file cannot be followed", async () => {
  const path = folderWith({ "log.gz": "" });
  const { status, errors } = await finish(echo, "--follow", path("log.gz"));
  expect([status, errors]).toEqual([2, expect.stringContaining("it is compressed")]);
});
