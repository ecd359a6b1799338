import { expect } from "vitest";
import { IDS, inBothPlans, job, keyed, rule, twoSources } from "./rule.js";

const WINDOW = `tumbling(10ms) -> ${IDS}`;

rule(
  "a row at the end fires the window",
  keyed(WINDOW, "", "eventTime(at)"),
  "a@0 b@9 c@9",
  "d@10 => abc",
  "e@9 lost => late 1",
);
rule(
  "outOfOrder holds a window open that much longer",
  keyed(WINDOW, "", "eventTime(at, outOfOrder: 5ms)"),
  "a@0 b@14 c@1",
  "d@15 => ac",
);
rule(
  "a row is not made late by its own watermark",
  keyed(WINDOW, "", "eventTime(at, watermark: at + 100ms)"),
  "a@1 => a",
  "b@50 lost => late 1",
);
rule("the watermark never goes back", keyed(WINDOW), "w9 w3 a@5 lost => late 1");
rule("all keys share the watermark", keyed(WINDOW, "", "eventTime(at)"), "a@1 y/b@10 => a");
rule(
  "rows that a filter drops still move time",
  job(`s -> filter v > 0 -> window ${WINDOW}`, "", "eventTime(at)"),
  "a@1:1 b@10 => a",
);
rule(
  "a union goes by its slower input, even a silent one",
  twoSources(`union(s, t) -> window ${WINDOW}`),
  "a@1 w50 t.b@2 c@3 t.w8",
  "t.w9 => abc",
);
inBothPlans(
  "an input that has ended holds nothing back",
  twoSources(`union(s, t) -> window ${WINDOW}`),
  (driver) => {
    driver.send({ k: "x", id: "a", at: 1, v: 0, mark: 9 }).engine.endSource(1);
    expect(driver.take()).toEqual([{ ids: ["a"] }]);
  },
);
