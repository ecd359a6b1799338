// A job that is split into key groups must give what one instance of the general plan gives.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { partitioningOf } from "../../compiler/plan/partitioning.js";
import { run } from "../../runtime/runner/run.js";
import { FakeHost, folderWith, parseLines } from "../runtime/runner/fake-host.js";
import { loadJob, planOf } from "../support/load-job.js";
import { Dice, randomCase } from "../support/random-jobs/index.js";
import { runnerFor } from "../support/runner.js";
import { csv, jsonLines } from "./files.js";
import { difference, seeds, timeout } from "./support.js";

const SPLITTABLE = Object.fromEntries(
  "noKey processingTime timeoutTrigger customWatermark emitEmpty flatMap"
    .split(" ")
    .map((one) => [one, false]),
);

/** Random jobs that can be split. Each row comes for many keys, and each file is a short batch. */
function* cases(count: number, firstSeed: number) {
  for (const number of seeds(count)) {
    let seed = 100 * (firstSeed + number);
    while ("obstacle" in partitioningOf(planOf(randomCase(seed, SPLITTABLE).text))) seed++;
    const { text, inputs, description } = randomCase(seed, SPLITTABLE);
    const dice = new Dice(seed);
    const copies = dice.pick([1, 3, 8]);
    const files = {};
    const inputArguments = [];
    for (const [source, rows] of Object.entries(inputs)) {
      const many = rows.flatMap((row) =>
        dice
          .times(1, copies, () => dice.int(0, copies - 1))
          .map((n) => ({ ...row, k: row.k + n, g: row.g + 3 * n })),
      );
      while (many.length > 0) {
        const part = many.splice(0, dice.int(1, 20 * copies));
        const name = `${source}${many.length}.${dice.pick(["jsonl", "csv"])}`;
        files[name] = name.endsWith("csv") ? csv(Object.keys(part[0]), part) : jsonLines(part);
        inputArguments.push([source, name]);
      }
    }
    const outputs = description.outputs.map(({ name }) => name);
    const argvIn = (path) => [
      ...inputArguments.map(([source, name]) => `--input=${source}=${path(name)}`),
      ...outputs.map((name) => `--output=${name}=${path(`${name}.out`)}`),
      `--stats=${path("stats.json")}`,
    ];
    const writtenIn = (path) =>
      [...outputs.map((name) => `${name}.out`), "stats.json"].map((name) =>
        readFileSync(path(name), "utf8"),
      );
    yield { seed, text, dice, files, argvIn, writtenIn, what: `seed ${seed}\n${text}` };
  }
}

async function runHere(definition, argv, host = new FakeHost()) {
  return { status: await run(definition, argv, host), errors: host.errors };
}

function expectSameRows(found: string[], general: string[], what: string) {
  const rowsOf = (texts: string[]) => texts.slice(0, -1).map(parseLines);
  expect(difference(rowsOf(found), rowsOf(general)), what).toBeUndefined();
}

test("key groups change no byte, message or count", { timeout }, async () => {
  const seen = { jobs: 0, late: 0 };
  for (const { text, dice, files, argvIn, writtenIn, what } of cases(60, 0)) {
    const path = folderWith(files);
    await runHere(loadJob(text, { optimize: false }).definition, argvIn(path));
    const general = writtenIn(path);
    const { definition } = loadJob(text);
    const whole = { ...(await runHere(definition, argvIn(path))), written: writtenIn(path) };
    const argv = [...argvIn(path), `--key-groups=${dice.pick([2, 3, 7, 40])}`];
    const split = { ...(await runHere(definition, argv)), written: writtenIn(path) };
    expect(split, what).toEqual(whole);
    expectSameRows(split.written, general, what);
    seen.jobs++;
    if (whole.errors.includes("late")) seen.late++;
  }
  expect(seen.jobs).toBeGreaterThan(seen.late);
  expect(seen.late).toBeGreaterThan(0);
});

/** Sends SIGTERM once its clock has been read so often. Each reading moves the clock on. */
function stoppingHost(readings: number) {
  const host = new FakeHost();
  let stop;
  return Object.assign(host, {
    onSignal: (listener) => ((stop = listener), () => (stop = undefined)),
    now() {
      if (stop && --readings < 0) stop("SIGTERM");
      return (host.time += 20);
    },
  });
}

test("a checkpoint resumes with any number of groups, and in any plan", { timeout }, async () => {
  let stops = 0;
  for (const { text, dice, files, argvIn, writtenIn, what } of cases(40, 10_000)) {
    const path = folderWith(files);
    const [fast, general] = [true, false].map((optimize) => loadJob(text, { optimize }).definition);
    await runHere(general, argvIn(path));
    const expected = writtenIn(path);
    const argv = [...argvIn(path), `--checkpoint=${path("state")}`];
    for (let status = 143; status === 143; stops++) {
      const groups = dice.pick([0, 1, 2, 3, 7]);
      const host = stoppingHost(dice.int(3, 15));
      const own = groups > 0 ? [...argv, `--key-groups=${groups}`] : argv;
      ({ status } = await runHere(groups > 0 ? fast : general, own, host));
      expect([0, 143], host.errors + what).toContain(status);
    }
    expectSameRows(writtenIn(path), expected, what);
  }
  expect(stops).toBeGreaterThan(2 * seeds(40).length);
});

test("the bundle gives the same on 1 to 5 threads", { timeout }, async () => {
  let turn = 0;
  for (const { text, files, argvIn, writtenIn, what } of cases(10, 20_000)) {
    const { path, run } = await runnerFor(text, files);
    const outcomeOf = (...more) => {
      const { status, errors } = run([...argvIn(path), ...more]);
      return { status, errors, written: writtenIn(path) };
    };
    const threads = `--threads=${5 - (turn++ % 5)}`;
    expect(outcomeOf("--key-groups=7", threads), threads + what).toEqual(outcomeOf());
  }
});
