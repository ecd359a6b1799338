import { inProject } from "../../folders.js";
import { datasetOf } from "../../inputs/datasets.js";
import type { Inputs } from "../../inputs/index.js";
import type { Command } from "../../measure.js";
import type { Setting } from "../../setting.js";
import { pythonWith } from "../python.js";
import { queriesOf } from "./queries.js";

const SCRIPT = inProject("test/bench/peers/duckdb/run.py");
const TEXT_FIELDS = ["sensor", "site", "status", "channel", "name", "city"];

const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;

export function duckdbVariants(
  setting: Setting,
  inputs: Inputs,
  output: string,
): Record<string, Command> {
  const queries = queriesOf(setting, (source, ...used) => scan(setting, inputs, source, used));
  return Object.fromEntries(
    Object.entries(queries).map(([name, query]) => {
      const statements = `
        SET preserve_insertion_order = ${query.includes("arrival")};
        CREATE MACRO iso(t) AS strftime(epoch_ms(t), '%Y-%m-%dT%H:%M:%S.%gZ');
        COPY (${query}) TO ${quoted(output)} (FORMAT json, USE_TMP_FILE false)`;
      return [name, [...pythonWith("duckdb"), SCRIPT, `${setting.threads}`, statements]];
    }),
  );
}

/** The used columns, typed, with the time as `t` in milliseconds. Nothing is left to detection. */
function scan(setting: Setting, inputs: Inputs, source: string, used: string[]): string {
  const isIso = setting.times === "iso";
  const typeOf = (name: string): string => {
    if (name === "at" && isIso) return "TIMESTAMP";
    if (name === "device") return "STRUCT(sensor VARCHAR)";
    if (name === "value") return "DOUBLE";
    return TEXT_FIELDS.includes(name) ? "VARCHAR" : "BIGINT";
  };
  const isCsv = setting.format === "csv";
  const fields = isCsv ? datasetOf(setting).sources[source] : [...used, "at"];
  const columns = fields.map((name) => `'${name}': '${typeOf(name)}'`).join(", ");
  const common = `${quoted(inputs[source])}, auto_detect = false, columns = {${columns}}`;
  const table = isCsv
    ? `read_csv(${common}, header = true)`
    : `read_json(${common}, format = 'newline_delimited')`;
  return `(SELECT ${used.join(", ")}, ${isIso ? 'epoch_ms("at")' : '"at"'} AS t FROM ${table})`;
}
