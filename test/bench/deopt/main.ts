import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { extname, join } from "node:path";
import { Command, Option } from "commander";
import { findExamples, type Example } from "../../support/examples.js";
import { cacheFolder, inProject } from "../folders.js";
import { buildRunner } from "../runner.js";
import { writeLongInput } from "./long-input.js";
import { traceDeoptimisations, type Trace } from "./trace.js";

const WARM_UP_SHARE = 1 / 3;

const examples = findExamples();
const command = new Command("npm run bench:deopt --")
  .option("--rows <count>", "rows of each source", Number, 1_000_000)
  .addOption(new Option("--example <name...>").choices(examples.map(({ name }) => name)))
  .parse();
const options = command.opts<{ rows: number; example?: string[] }>();
if (!(options.rows >= 1)) command.error("--rows must be a number above 0.");
if (!existsSync("/proc/self/io")) command.error("This check needs Linux's /proc/self/io.");

const scratch = mkdtempSync(join(cacheFolder("scratch"), "deopt-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

/** A change in V8's trace would otherwise make every example pass. */
async function checkTheCheck(): Promise<void> {
  const [input, bytes] = [join(scratch, "zeros"), 10_000_000];
  writeFileSync(input, new Uint8Array(bytes));
  const script = inProject("test/bench/deopt/unstable.mjs");
  const { unstable } = await traceDeoptimisations([script, input], bytes * WARM_UP_SHARE);
  const caught = unstable.find(([name]) => name === "unstable");
  if (!caught) return command.error("The check missed a script that is unstable on purpose.");
  console.log(`A script that is unstable on purpose is caught, ${caught[1].length} times.`);
}

async function trace({ job, inputs, expected }: Example): Promise<Trace> {
  const text = readFileSync(job, "utf8");
  const runner = await buildRunner({ name: job, text }, join(scratch, "job.mjs"));
  const keyFields = /keyBy (.*)/.exec(text)?.[1].split(/\W+/) ?? [];
  const args = Object.keys(expected).flatMap((name) => ["--output", `${name}=${devNull}`]);
  let bytes = 0;
  for (const [index, [name, sample]] of Object.entries(inputs).entries()) {
    const input = join(scratch, `input-${index}${extname(sample)}`);
    writeLongInput(sample, keyFields, options.rows, input);
    bytes += statSync(input).size;
    args.push("--input", `${name}=${input}`);
  }
  // With more threads, reading runs ahead of the job, and each thread warms up on its own.
  return traceDeoptimisations([runner, "--threads", "1", ...args], bytes * WARM_UP_SHARE);
}

await checkTheCheck();
for (const example of examples.filter(({ name }) => options.example?.includes(name) ?? true)) {
  const { total, unstable } = await trace(example);
  console.log(`${example.name}: ${unstable.length > 0 ? "UNSTABLE" : "steady"} (${total} in all)`);
  for (const [name, reasons] of unstable) {
    console.log(
      `  ${name || "(anonymous)"}, ${reasons.length} times: ${[...new Set(reasons)].join("; ")}`,
    );
    process.exitCode = 1;
  }
}
