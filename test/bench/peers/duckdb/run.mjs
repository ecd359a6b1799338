// Runs the statements in its argument.
import { DuckDBInstance } from "@duckdb/node-api";
import process from "node:process";

const [threads, statements] = process.argv.slice(2);
const instance = await DuckDBInstance.create(":memory:", {
  threads,
  autoinstall_known_extensions: "false",
});
await (await instance.connect()).run(statements);
