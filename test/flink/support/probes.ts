// Pins what hand-written Java jobs do on Flink. All the scripts of a test file run in one JVM.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { JavaFolder, testSources } from "./java.js";

const probes: { job: string; lines: string[]; embedded: boolean }[] = [];
let transcripts: Promise<string[][]> | undefined;

/**
 * `job` is a case in Jobs.java, and the script is as in test/semantics/rule.ts. A failure shows as
 * its exception's name, and 10,000 results from one line as "without end".
 */
export function onFlink(job: string, ...script: string[]) {
  pin(job, script, false);
}

/** The same for a whole bounded input, on an embedded Flink and not in the test harness. */
export function onEmbeddedFlink(job: string, line: string) {
  pin(job, [line], true);
}

function pin(job: string, script: string[], embedded: boolean) {
  const lines = script.map((line) => line.split(" => ")[0]);
  const index = probes.push({ job, lines, embedded }) - 1;
  test(`on Flink (${job})`, async () => {
    transcripts ??= JavaFolder.use(runProbes);
    expect((await transcripts)[index]).toEqual(script);
  });
}

async function runProbes(folder: JavaFolder) {
  const tools = [...testSources("wdsl/suite")].filter(([path]) => /Cluster|Hand/.test(path));
  expect(await folder.compile(new Map([...tools, ...testSources("wdsl/probes")]))).toEqual([]);
  const input = folder.write("probes.json", JSON.stringify(probes));
  await folder.run("wdsl.probes.Probes", input, folder.path("transcripts.json"));
  return JSON.parse(readFileSync(folder.path("transcripts.json"), "utf8"));
}
