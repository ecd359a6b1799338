import type { Program, SourceStream, WindowStream } from "../../language/typed/index.js";
import { accumulationOf } from "./accumulation.js";
import { graphOf } from "./graph.js";
import { chooseRowStore } from "./kept-rows.js";
import { clashes, originOf } from "./key-origin.js";
import type { Plan, PlanOptions, WindowPlan } from "./plan.js";
import { type RowNeeds, rowNeeds } from "./row-needs.js";
import type { SourceUsage } from "./source-usage.js";
import { chooseStrategy, reasonToBuffer, slicesFit } from "./strategy.js";

export type * from "./plan.js";

export function planJob(program: Program, options: PlanOptions): Plan {
  const graph = graphOf(program);
  const streams = graph.streams.filter((stream) => stream.kind === "window");
  const origins = streams.map(({ window, input }) =>
    window.keys.map((key) =>
      options.optimize ? originOf(key.value, window.row, input) : undefined,
    ),
  );
  const all = origins.flat().filter((origin) => origin !== undefined);
  const windows = new Map(
    streams.map((stream, at) => {
      const keyOrigins = origins[at].map((origin) =>
        origin && !clashes(origin, all) ? origin : undefined,
      );
      return [stream, { ...planWindow(stream, options), keyOrigins }];
    }),
  );
  const needsOf = rowNeeds(graph, windows);
  if (!options.optimize) for (const stream of graph.streams) needsOf(stream).keepWhole();
  return {
    ...graph,
    optimize: options.optimize,
    program,
    windows,
    sources: program.sources.map((source) => usageOf(source, needsOf(source), windows.values())),
    keptStreams: new Set(graph.streams.filter((stream) => needsOf(stream).kept)),
  };
}

function planWindow(stream: WindowStream, options: PlanOptions): Omit<WindowPlan, "keyOrigins"> {
  const { window } = stream;
  const accumulation = window.incremental && accumulationOf(window.incremental);
  const choice = chooseStrategy(window, accumulation, options);
  const buffersBecause = choice.strategy === "slidingCount" ? undefined : reasonToBuffer(window);
  return {
    stream,
    ...choice,
    slicesFit: slicesFit(window, accumulation),
    buffersBecause,
    ...chooseRowStore({ stream, ...choice, buffersBecause }, options),
    accumulation,
  };
}

function usageOf(
  source: SourceStream,
  needs: RowNeeds,
  windows: Iterable<WindowPlan>,
): SourceUsage {
  const origins = [...windows].flatMap((window) => window.keyOrigins).flat();
  const keyPaths = origins.flatMap((at) => (at?.source === source ? [at.path] : []));
  // A row that `maxAhead` holds outlives its batch, so it must carry its own keys.
  const heldKeys = source.eventTime?.maxAhead === undefined ? [] : keyPaths.map(([name]) => name);
  const used = needs.whole ? source.rowType.fields.map(({ name }) => name) : needs.fields;
  return {
    source,
    usedFields: new Set([...used, ...heldKeys]),
    rowsAreKept: needs.kept,
    keyPaths,
  };
}
