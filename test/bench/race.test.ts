import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { race } from "./race.js";

const scratch = mkdtempSync(join(tmpdir(), "wdsl-race-"));
afterAll(() => rmSync(scratch, { recursive: true }));

const script = (code) => [process.execPath, "-e", code];
const writing = (n) => script(`console.log('{"n":${n}}')`);
const ENDLESS = script("setInterval(() => {}, 1000)");

function against(variants) {
  const entrants = [
    { name: "wdsl", variants: { only: writing(1) } },
    { name: "peer", variants },
  ];
  return race(entrants, { runs: 2, limit: 50, patience: 0 }, scratch);
}

test("a peer with other results fails the case", async () => {
  const { failures } = await against({ only: writing(2) });
  expect(failures).toEqual([expect.stringContaining("disagrees with wdsl")]);
});

test("a slower variant is stopped, and a slow peer gets fewer runs", async () => {
  const { failures, standings } = await against({ quick: writing(1), endless: ENDLESS });
  expect(failures).toEqual([]);
  expect(standings.peer).toMatchObject({ variant: "quick", runs: [{ isOverLimit: false }] });
  expect(standings.wdsl.runs).toHaveLength(2);
});
