import type { LateStream, Program, SourceStream, Stream } from "../../language/typed/index.js";
import type { Consumer } from "./plan.js";

export interface Graph {
  readonly streams: readonly Stream[];
  readonly consumers: ReadonlyMap<Stream, readonly Consumer[]>;
}

export function inputsOf(stream: Stream): readonly Stream[] {
  if (stream.kind === "source") return [];
  if (stream.kind === "union") return stream.inputs;
  return [stream.kind === "late" ? stream.of : stream.input];
}

export function graphOf(program: Program): Graph {
  const consumers = new Map<Stream, Consumer[]>();
  const visit = (stream: Stream): void => {
    if (consumers.has(stream)) return;
    inputsOf(stream).forEach(visit);
    consumers.set(stream, []);
    if (stream.kind === "source") return;
    for (const input of inputsOf(stream)) consumers.get(input)?.push(stream);
  };
  program.sources.forEach(visit);
  for (const output of program.outputs) {
    visit(output.stream);
    consumers.get(output.stream)?.push({ kind: "output", output });
  }
  return { streams: [...consumers.keys()], consumers };
}

/** What takes the stream's own rows, as opposed to a window's late ones. */
export function rowConsumers(graph: Graph, stream: Stream): Exclude<Consumer, LateStream>[] {
  return (graph.consumers.get(stream) ?? []).filter((consumer) => consumer.kind !== "late");
}

export function lateStreamOf(graph: Graph, stream: Stream): LateStream | undefined {
  return graph.consumers.get(stream)?.find((consumer) => consumer.kind === "late");
}

/** The sources whose watermarks reach this stream. */
export function sourcesOf(stream: Stream): SourceStream[] {
  const reached = new Set<Stream>([stream]);
  for (const next of reached) for (const input of inputsOf(next)) reached.add(input);
  return [...reached].filter((found) => found.kind === "source");
}
