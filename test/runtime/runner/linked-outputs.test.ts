import { readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { finish, folderWith } from "./fake-host.js";
import { fakeJob } from "./fake-job.js";

test.each([
  ["in", "link"],
  ["link", "in"],
  ["in", "here/in"],
])("reading %s and writing %s through a symbolic link is refused", async (input, output) => {
  const path = folderWith({ in: "1\n" });
  symlinkSync(path("in"), path("link"));
  symlinkSync(path("."), path("here"));
  const { status, errors } = await finish(fakeJob(), path(input), "--output", path(output));
  expect([status, readFileSync(path("in"), "utf8")]).toEqual([2, "1\n"]);
  expect(errors).toContain("it is also the input");
});
