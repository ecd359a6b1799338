import type { FileSource } from "../../connectors/file/file-source.js";
import { IS_NODE } from "../../connectors/builtins.js";
import { isAddress } from "../../connectors/connector.js";
import type { Engine } from "../../engine/job/index.js";
import type { OnWarning } from "../../connectors/source.js";
import type { RunContext } from "../open-run.js";
import type { Outputs } from "../outputs.js";
import { threadCountOf } from "../threads/share-threads.js";
import { KeyGroups } from "./key-groups.js";

/** Undefined if this run of the job cannot be split, or is not to be. */
export function openKeyGroups(
  context: RunContext,
  engine: Engine,
  inputs: readonly (FileSource | undefined)[],
  outputs: Outputs,
  onWarning: OnWarning,
): KeyGroups | undefined {
  const { definition, options, host, registry } = context;
  if (options.keyGroups === 1) return undefined;
  const { partitioning } = definition;
  const sinks = outputs.fileSinks;
  const obstacle = partitioning && obstacleIn(context, inputs, sinks);
  if (!partitioning || obstacle) {
    const text = `--key-groups is ignored, because ${obstacle ?? "this job cannot be split; wdsl explain says why"}`;
    if (options.keyGroups) onWarning(definition.name, "not-split", text);
    return undefined;
  }
  return new KeyGroups({
    definition,
    engine,
    partitioning,
    host,
    inputBytes: inputs.reduce((sum, input) => sum + (input?.size ?? 0), 0),
    sinks,
    registry: registry.formats,
    // A blocked thread must be able to take a message, which is known to work only on Node.
    threads: IS_NODE ? threadCountOf(options.threads, host) : 1,
    groups: options.keyGroups,
    formats: sinks.map((sink) => sink?.format.names[0] ?? "jsonl"),
    decimal: options.dialect.decimal,
  });
}

function obstacleIn(
  { options }: RunContext,
  inputs: readonly (FileSource | undefined)[],
  sinks: Outputs["fileSinks"],
): string | undefined {
  if (options.follow || !inputs.every((input) => input?.isFile || options.sort)) {
    return "the rows of a pipe, a topic or a followed file must not wait for more";
  }
  if (options.outputs.some(isAddress)) return "an output goes to an address";
  const format = sinks.find((sink) => sink && !sink.format.encodesRowsApart)?.format.names[0];
  return format && `the ${format} format cannot be written in parts`;
}
