import { describe, expect, test } from "vitest";
import { linesOf, newPath, newTopic, start, whileRunning } from "./support/fixture.js";
import { rowsBetween, sumsOf } from "./support/jobs.js";

const closer = (at) => [{ key: "closer", at, value: 0 }];

describe("watermarks", () => {
  test("an empty partition holds time back, and the note says so", async () => {
    const input = await newTopic(2);
    const [early, late] = [rowsBetween(0, 3000, 100), rowsBetween(0, 3000, 250)];
    await input.send(0, [...early, ...closer(3000)]);
    const job = await start("sums", [input.url]);
    await whileRunning(job, () => job.stderr.includes("note[waiting]"));
    expect(job.stderr).toContain("partition 1 has had no row at all");
    expect(job.stdout).toBe("");
    await input.send(1, [...late, ...closer(3000)]);
    const expected = sumsOf([...early, ...late]);
    expect((await linesOf(job, expected.length)).sort()).toEqual(expected);
  });

  test("with idleAfter, a backlog behind a slow reader is not late, and the last window fires", async () => {
    const input = await newTopic(3);
    const [sparse, dense] = [rowsBetween(0, 600_000, 5000), rowsBetween(0, 600_000, 10)];
    await input.send(0, sparse);
    for (let at = 0; at < dense.length; at += 5000) await input.send(1, dense.slice(at, at + 5000));
    const job = await start("idle", [input.url]);
    job.child.stdout.on("data", () => {
      job.child.stdout.pause();
      setTimeout(() => job.child.stdout.resume(), 400);
    });
    const expected = sumsOf([...sparse, ...dense]);
    expect((await linesOf(job, expected.length)).sort()).toEqual(expected);
  });

  test("a row that maxAhead held moves only its own partition's time", async () => {
    const input = await newTopic(2);
    const [first, second] = [rowsBetween(5000, 5001), rowsBetween(0, 6000, 500)];
    await input.send(0, first);
    const call = [input.url, "--checkpoint", newPath("saved"), "--checkpoint-every", "20ms"];
    const holder = await start("guarded", call);
    await whileRunning(holder, () => holder.stderr.includes("partition 0 offset 0: note[waiting]"));
    await holder.stop();
    await input.send(0, closer(6000));
    await input.send(1, [...second, ...closer(6000)]);
    const job = await start("guarded", call);
    const expected = sumsOf([...first, ...second]);
    expect((await linesOf(job, expected.length)).sort()).toEqual(expected);
  });
});
