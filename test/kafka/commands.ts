import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { workspace } from "../flink/support/command.js";
import { settingsFile } from "./security.js";
import { broker, newTopic } from "./support/fixture.js";
import { JOBS, rowsBetween, sumsOf } from "./support/jobs.js";
import { until } from "./support/until.js";

describe("wdsl run", () => {
  test.each(["node", "flink"])("on %s, between topics, stopped and resumed", async (target) => {
    const [input, output] = [await newTopic(2), await newTopic()];
    const secure = ({ name }) => `kafka://127.0.0.1:${broker.securePort}/${name}`;
    const { start } = workspace({ "job.wdsl": JOBS.sums });
    const call = ["run", "--target", target, "job.wdsl", secure(input), "--output", secure(output)];
    call.push("--kafka-config", settingsFile(), "--checkpoint", "saved");
    call.push("--checkpoint-every", "500ms");
    const rows = [];
    for (const from of [0, 5000]) {
      for (const partition of [0, 1]) {
        const more = rowsBetween(from, from + 5000, 100 + partition);
        rows.push(...more);
        await input.send(partition, [null, ...more]);
      }
      await (
        await input.begin(0, rowsBetween(from + 4999, from + 5000))
      )(false);
      const expected = sumsOf(rows.filter(({ at }) => at < from + 4000));
      const job = start(call);
      let said = "";
      job.stderr.on("data", (text) => (said += text));
      await until("the results", async () => {
        if (job.exitCode !== null) throw new Error(`the job has ended: ${said}`);
        return (await output.read()).length >= expected.length;
      });
      job.kill();
      await once(job, "close");
      expect((await output.read()).sort()).toEqual(expected);
    }
  });
});
