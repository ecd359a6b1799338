import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { inProject } from "../../folders.js";
import type { Command } from "../../measure.js";
import { slidingWindowOf, type Setting } from "../../setting.js";

const FOLDER = inProject("test/bench/peers/flink");
const LIBRARIES = join(FOLDER, ".cache/classpath.txt");
const CLASSES = join(FOLDER, ".cache/classes");
const OPENED = ["lang", "net", "io", "nio", "time", "util", "util.concurrent"];
const JAVA_OPTIONS = [
  ...OPENED.map((name) => `--add-opens=java.base/java.${name}=ALL-UNNAMED`),
  "-XX:+UseParallelGC",
  "-Xms2g",
  "-XX:MaxRAMPercentage=50",
  "-Xlog:disable",
];
const WITH_SQL = ["tumbling", "sliding", "q5"];

export function flinkVariants(
  setting: Setting,
  files: string[],
  scratch: string,
): Record<string, Command> {
  const java = ["java", ...JAVA_OPTIONS, `-Djava.io.tmpdir=${scratch}`, "-cp", install()] as const;
  const { size, slide } = slidingWindowOf(setting);
  const args = [setting.workload, setting.threads, size, slide, ...files].map(String);
  const apis = WITH_SQL.includes(setting.workload) ? ["SQL", "DataStream"] : ["DataStream"];
  return Object.fromEntries(apis.map((api) => [api, [...java, "bench.Main", api, ...args]]));
}

/** Fetches and compiles what is missing or stale, and gives the classpath. */
function install(): string {
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, { cwd: FOLDER, stdio: "inherit" });
  const isStale = (target: string, sources: string[]): boolean =>
    !existsSync(target) ||
    sources.some((name) => statSync(join(FOLDER, name)).mtimeMs > statSync(target).mtimeMs);

  if (isStale(LIBRARIES, ["pom.xml"])) {
    const goal = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath";
    run("mvn", "-q", "-B", goal, `-Dmdep.outputFile=${LIBRARIES}`, "-Dmdep.regenerateFile=true");
  }
  const libraries = readFileSync(LIBRARIES, "utf8").trim();
  const sources = readdirSync(FOLDER).filter((name) => name.endsWith(".java"));
  if (isStale(join(CLASSES, "bench/Main.class"), sources)) {
    run("javac", "-proc:none", "-nowarn", "-cp", libraries, "-d", CLASSES, ...sources);
  }
  return CLASSES + delimiter + libraries;
}
