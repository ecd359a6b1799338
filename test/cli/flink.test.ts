// The parts of the Flink target that need no Java. test/flink has the rest.
import * as fs from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "../flink/support/command.js";

const job = (source: string) => `source ${source} { n: int }\noutput all = ${source}`;
const BUILD = ["build", "--target", "flink", "job.wdsl", "-o", "project"];

test("a build replaces its own files alone, and --check sees when it is due", async () => {
  const { path, read, write, wdsl } = workspace({ "job.wdsl": job("apples") });
  const classes = () => fs.readdirSync(path("project"), { recursive: true }).join();
  expect((await wdsl(BUILD, { environment: { PATH: "", JAVA_HOME: "" } })).status).toBe(0);
  write("project/src/main/java/Mine.java", "class Mine {}");
  expect(await wdsl([...BUILD, "--check"])).toMatchObject({ status: 0, stderr: "" });

  write("job.wdsl", job("pears"));
  const stale = await wdsl([...BUILD, "--check"]);
  expect([stale.status, stale.stderr]).toEqual([1, expect.stringContaining("is stale")]);
  expect(classes()).toContain("Apples");

  expect((await wdsl(BUILD)).status).toBe(0);
  expect(classes()).not.toContain("Apples");
  expect(read("project/src/main/java/Mine.java")).toBe("class Mine {}");
});

test("a build does not replace someone else's pom", async () => {
  const { read, wdsl } = workspace({ "job.wdsl": job("apples"), "pom.xml": "mine" });
  const { status, stderr } = await wdsl([...BUILD.slice(0, -1), "."]);
  expect([status, read("pom.xml")]).toEqual([2, "mine"]);
  expect(stderr).toContain("pom.xml, which wdsl did not write");
});

test("a run without Java and Maven says what to install", async () => {
  const { path, wdsl } = workspace({ "job.wdsl": job("apples") });
  const environment = { PATH: "", JAVA_HOME: "", XDG_CACHE_HOME: path("cache") };
  const { status, stderr } = await wdsl(["run", "--target", "flink", "job.wdsl"], { environment });
  expect(status).toBe(1);
  expect(stderr).toMatch(/install a JDK, version 17 or later .* and Apache Maven/);
});
