import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { cacheFolder, inProject } from "../folders.js";
import { seededRandom } from "../random.js";
import type { Setting } from "../setting.js";
import { datasetOf } from "./datasets.js";
import { RowWriter } from "./row-writer.js";

const START = Date.UTC(2024, 2, 1, 0, 0, 2);
/** Within the jobs' `outOfOrder`, so no row is late and batch peers can give the same results. */
const DISORDER = 2000;
/** The usual cases need 11 GB. */
const CACHE_BYTES = 25e9;

/** The file of each source. */
export type Inputs = Readonly<Record<string, string>>;

/** Generates the files, unless an earlier run left them. */
export function inputsOf(setting: Setting): Inputs {
  const { format, keys, times, rows } = setting;
  const dataset = datasetOf(setting);
  const cache = cacheFolder("data");
  const folder = join(cache, [dataset.name, format, keys, times, rows, generatorHash()].join("-"));
  const sources = Object.keys(dataset.sources);
  if (!fs.existsSync(folder)) {
    dropOldest(cache);
    const draft = `${folder}.draft`;
    fs.mkdirSync(draft, { recursive: true });
    const files = sources.map(
      (name) => new RowWriter(join(draft, `${name}.${format}`), dataset.sources[name], setting),
    );
    const random = seededRandom(20240301);
    const write = dataset.writer(keys, random);
    const step = 1000 / dataset.rowsPerSecond(keys);
    for (let index = 0; index < rows; index++) {
      write(files, index, START + Math.floor(index * step) - random(DISORDER));
    }
    for (const file of files) file.close();
    fs.renameSync(draft, folder);
  }
  fs.utimesSync(folder, new Date(), new Date());
  return Object.fromEntries(sources.map((name) => [name, join(folder, `${name}.${format}`)]));
}

function generatorHash(): string {
  const hash = createHash("sha1");
  for (const name of ["index", "datasets", "row-writer", "../random"]) {
    hash.update(fs.readFileSync(inProject(`test/bench/inputs/${name}.ts`)));
  }
  return hash.digest("hex").slice(0, 8);
}

function dropOldest(cache: string): void {
  const newestFirst = fs
    .readdirSync(cache)
    .map((name) => join(cache, name))
    .sort((a, b) => fs.statSync(b).mtimeMs - fs.statSync(a).mtimeMs);
  let bytes = 0;
  for (const folder of newestFirst) {
    for (const name of fs.readdirSync(folder)) bytes += fs.statSync(join(folder, name)).size;
    if (bytes > CACHE_BYTES) fs.rmSync(folder, { recursive: true });
  }
}
