// The examples that also show their job class for Flink.
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { planJob } from "../../compiler/plan/index.js";
import { generateProject } from "../../compiler/targets/flink/index.js";
import { analyze } from "../../language/index.js";
import { findExamples } from "./examples.js";

const SHOWN = ["join", "session", "tumbling"];

/** Where each class is kept, and what it should hold. */
export function javaExamples() {
  const shown = findExamples().filter(({ name }) => SHOWN.includes(name));
  return shown.map(({ name, job }) => {
    const { program } = analyze({ name: job, text: readFileSync(job, "utf8") });
    const plan = planJob(program, { optimize: true });
    const files = [...generateProject(plan, { packageName: "wdsl.job" })];
    const [path, text] = files.find(([each]) => each.endsWith("Job.java"));
    return { name, file: join(dirname(job), basename(path)), text };
  });
}
