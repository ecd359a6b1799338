import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchBrowser } from "../support/browser.js";
import { findExamples } from "../support/examples.js";
import { traceCommand } from "../trace/support.js";

const folder = mkdtempSync(join(tmpdir(), "wdsl-trace-"));
const file = join(folder, "trace.html");
let browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** `mishaps` gathers errors, policy violations, dialogs and requests beyond the page itself. */
async function open(argv, options = {}) {
  expect((await traceCommand(...argv, "-o", file)).status).toBe(0);
  const page = await browser.newPage({ viewport: { width: 1000, height: 900 }, ...options });
  const mishaps = [];
  const { href } = pathToFileURL(file);
  for (const name of ["pageerror", "console", "dialog"]) page.on(name, (one) => mishaps.push(one));
  page.on("request", (request) => request.url() === href || mishaps.push(request.url()));
  await page.goto(href);
  const lit = () => page.locator(".lit .arrival").allTextContents();
  return { page, mishaps, lit, details: () => page.locator(".details").textContent() };
}

function example(wanted) {
  const { job, inputs } = findExamples().find(({ name }) => name === wanted);
  return [job, ...Object.entries(inputs).flatMap((input) => ["--input", input.join("=")])];
}

test("pointing at, focusing or tapping a result lights exactly its rows", async () => {
  const { page, lit, details } = await open(example("sliding"), { hasTouch: true });
  const results = page.locator(".is-firing");
  await results.nth(1).hover();
  expect(await lit()).toEqual(["row 1", "row 3", "row 4"]);
  expect(await details()).toMatch(/10:00 – 10:10 fired on time.*total 3failed 2/);
  await page.mouse.move(0, 0);
  expect(await lit()).toEqual([]);
  await page.locator(".line").nth(1).focus();
  await page.keyboard.press("Tab");
  expect(await lit()).toEqual(["row 1"]);
  await page.keyboard.press("Escape");
  expect(await lit()).toEqual([]);
  await results.nth(3).tap();
  expect(await lit()).toEqual(["row 6", "row 7", "row 8"]);
});

test("a dropped row says why, and the legend names its mark", async () => {
  const { page, details } = await open(example("tumbling"));
  await page.locator(".is-row-late").hover();
  expect(await details()).toMatch(/ended at 10:01:00.*watermark was already 10:01:37.999/);
  await page.locator(".is-row-filtered").hover();
  expect(await details()).toContain("filter temp != null");
  expect(await page.locator(".legend li:has(.row-late)").textContent()).toContain("too late");
});

test("it follows the system's light or dark", async () => {
  const { page } = await open(example("session"));
  const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(await paper()).toBe("rgb(255, 255, 255)");
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await paper()).toBe("rgb(18, 22, 29)");
});

const VARIED = ["tumbling", "session", "global", "count", "calendar", "join", "nexmark-q12"];

test.each(VARIED)("%s draws with no overlap", async (name) => {
  const { page, mishaps } = await open(example(name));
  expect(await page.locator(".is-firing .bar").count()).toBeGreaterThan(0);
  for (const width of [1000, 380]) {
    await page.setViewportSize({ width, height: 900 });
    const faults = await page.evaluate(() => {
      const boxes = [...document.querySelectorAll(".head")].map((head) =>
        [...head.querySelectorAll("h3, .names > span, .arrival, .tick")].map((label) => {
          const range = document.createRange();
          range.selectNodeContents(label);
          return Object.assign(range.getBoundingClientRect(), { text: label.textContent });
        }),
      );
      const meet = (a, b) =>
        a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
      const overlaps = boxes.flatMap((labels) =>
        labels.filter((a) => labels.some((b) => a !== b && meet(a, b))).map(({ text }) => text),
      );
      return document.documentElement.scrollWidth > innerWidth ? ["too wide"] : overlaps;
    });
    expect(faults).toEqual([]);
  }
  expect(mishaps).toEqual([]);
  await page.close();
});

test("keys, values, names and the job's text stay text", async () => {
  const markup = "</script><!--<script><img src=x onerror=alert(1)>";
  const [job, data] = [join(folder, "<i>job.wdsl"), join(folder, "rows.jsonl")];
  writeFileSync(
    job,
    `// ${markup}
    source s { k: string, at: timestamp, \`<img src=x>\`: string } eventTime(at)
    output o = s -> keyBy k -> window tumbling(1m) -> aggregate { k, said: "${markup}\\u202e" }`,
  );
  const key = `${markup}\u202eabc`;
  writeFileSync(data, JSON.stringify({ k: key, at: "2024-03-01T10:00:00Z", "<img src=x>": key }));
  const { page, mishaps, details } = await open([job, data, "--key", key]);
  expect(await page.locator("h3").textContent()).toBe(`k = ${markup}\\u202eabc`);
  expect(await page.locator("pre").textContent()).toBe(readFileSync(job, "utf8"));
  expect(await page.title()).toContain("<i>job.wdsl");
  await page.locator(".is-row").hover();
  expect(await details()).toContain(`<img src=x> "${markup}\\u202eabc"`);
  expect(await page.locator("body").textContent()).not.toContain("\u202e");
  expect(await page.locator("img, i").count()).toBe(0);
  expect(mishaps).toEqual([]);
});

test("its policy runs no script but its own", async () => {
  const { page } = await open(example("count"));
  const added = "<script>document.title = 'ran'</script></body>";
  writeFileSync(file, readFileSync(file, "utf8").replace("</body>", added));
  await page.reload();
  expect(await page.title()).toBe("count.wdsl · wdsl trace");
});
