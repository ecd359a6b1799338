import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import type { Entrant } from "./race.js";
import { rememberWinner, withoutLosers } from "./winners.js";

const folder = mkdtempSync(join(tmpdir(), "wdsl-winners-"));
afterAll(() => rmSync(folder, { recursive: true }));

const peer = (task: string, ...names: string[]): Entrant => ({
  name: "peer",
  task,
  variants: Object.fromEntries(names.map((name) => [name, [name]])),
});
const tried = (entrant: Entrant): string[] => Object.keys(withoutLosers(folder, entrant).variants);

function win(entrant: Entrant, isOverLimit = false, failures: string[] = []): void {
  const standings = { peer: { variant: "b", runs: [{ seconds: 1, isOverLimit }] } };
  rememberWinner(folder, entrant, { standings, failures });
}

test("only the winner runs again, until the task or the variants change", () => {
  win(peer("one", "a", "b"));
  expect(tried(peer("one", "a", "b"))).toEqual(["b"]);
  expect(tried(peer("other", "a", "b"))).toEqual(["a", "b"]);
  expect(tried(peer("one", "a", "b", "c"))).toEqual(["a", "b", "c"]);
});

test("nothing wins a case that failed, or with a run that was stopped", () => {
  const entrant = peer("two", "a", "b");
  win(entrant, true);
  win(entrant, false, ["it disagrees"]);
  expect(tried(entrant)).toEqual(["a", "b"]);
});
