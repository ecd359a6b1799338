// Generates the class that writes a window's rows into pages, and reads them back.
import { StructureKind } from "ts-morph";
import type { Pairing } from "../../../../language/typed/index.js";
import { withoutNull } from "../../../../language/types.js";
import { joinsInLog } from "../../../plan/kept-rows.js";
import { RowNeeds } from "../../../plan/row-needs.js";
import { addCode } from "../../../plan/window-code.js";
import { propertyAccess } from "../names.js";
import { placeholder } from "../readers/build.js";
import { commented, type Method, Routine } from "../routine.js";
import { code, lines, local, ROW, type Snippet } from "../snippet.js";
import { plainSliceOf } from "./evictor.js";
import { recordOf, RowCells, type Stored, writeIfPresent } from "./row-cells.js";
import type { WindowContext } from "./window-context.js";

export interface RowsClass {
  readonly name: string;
  /** False if the rows that a firing builds take nothing from the window's key. */
  readonly needsKey: boolean;
}

interface Parts {
  readonly base: string;
  readonly methods: Method[];
  /** The values that a firing reads. */
  readonly fired: Snippet;
  readonly settings: (string | false | undefined)[];
}

/** With `times` and `arrivals`, the pages also hold each row's timestamp and its arrival number. */
export function generateRowsClass(
  context: WindowContext,
  { times, arrivals }: { times: boolean; arrivals: boolean },
): RowsClass {
  const { module, plan, window, stem } = context;
  const name = module.names.claim(`${stem}Rows`);
  const cells = new RowCells(context);
  if (times) cells.numbers.addCell(["row time"]);
  if (arrivals) cells.numbers.addCell(["row arrival"]);
  const pairing = joinsInLog(plan) ? window.pairing : undefined;
  const parts = pairing ? joinParts(context, cells, pairing) : rowParts(context, cells);
  const shape = [
    `numbers: ${cells.numbers.count}`,
    `values: ${cells.values.count}`,
    times && "times: true",
    arrivals && "arrivals: true",
    ...parts.settings,
  ];
  cells.numbers.declare();
  cells.values.declare();
  module.add("job", {
    kind: StructureKind.Class,
    ...commented(
      "Keeps rows as their values, so that none is an object while it waits for its window.",
    ),
    name,
    extends: parts.base,
    ctors: [{ statements: [`super({ ${shape.filter(Boolean).join(", ")} });`] }],
    methods: parts.methods,
  });
  return { name, needsKey: parts.fired.needs.has("key") };
}

function rowParts(context: WindowContext, cells: RowCells): Parts {
  const { plan, window, rowType } = context;
  const stored = cells.store(window.row.type, []);
  const used = usedPart(context, stored);
  return {
    base: `wdsl.${plan.logsRows ? "RowLogs" : "PackedRows"}<${rowType}>`,
    methods: [
      cells.writer(stored.write(ROW)),
      cells.reader("read", rowType, stored.read).asMethod("protected"),
      ...(used ? [cells.reader("readUsed", rowType, used).asMethod("protectedOverride")] : []),
    ],
    fired: used ?? stored.read,
    settings: [
      used && stored.read.needs.has("values") && !used.needs.has("values") && "usesValues: false",
    ],
  };
}

/** A join's row has only one of its sides, so the two share their cells. */
function joinParts(context: WindowContext, cells: RowCells, { kind, pairType }: Pairing): Parts {
  const { module, rowType, stem } = context;
  const used = aggregatedFields(context);
  const [left, right] = pairType.fields.map(({ name, type }) => {
    cells.startOver();
    return {
      name,
      isUsed: used?.has(name) ?? true,
      type: module.typeOf(withoutNull(type)),
      value: code`${ROW}${propertyAccess("", name)}`,
      stored: cells.store(withoutNull(type), [name]),
    };
  });
  const isRight = code`return ${left.value} === null;`;
  const sides = [
    { name: "left", type: `${left.type} | null` },
    { name: "right", type: `${right.type} | null` },
  ];
  const combined = recordOf([
    { name: left.name, read: local("left") },
    { name: right.name, read: local("right") },
  ]);
  const types = [rowType, module.typeOf(pairType, `${stem} pair`), left.type, right.type];
  const routines = [
    cells.reader("readLeft", left.type, left.stored.read),
    cells.reader("readRight", right.type, right.stored.read),
    Routine.callback("isRight", [context.rowParameter], "boolean", isRight),
    Routine.callback("combine", sides, rowType, code`return ${combined};`),
  ];
  return {
    base: `wdsl.JoinLogs<${types.join(", ")}>`,
    methods: [
      cells.writer(
        lines(...[left, right].map(({ stored, value }) => writeIfPresent(stored, value))),
      ),
      ...routines.map((routine) => routine.asMethod("protected")),
    ],
    fired: lines(...[left, right].map(({ isUsed, stored }) => isUsed && stored.read)),
    settings: [
      `kind: "${kind}"`,
      !left.isUsed && "usesLeft: false",
      !right.isUsed && "usesRight: false",
    ],
  };
}

/** The row with only the fields that a firing reads, if it is known to leave some out. */
function usedPart(context: WindowContext, { fields }: Stored): Snippet | undefined {
  const { plan, window } = context;
  if (!plan.logsRows || !fields || window.pairing) return undefined;
  if (window.evictor && !plainSliceOf(window)) return undefined;
  const used = aggregatedFields(context);
  if (used === undefined || used.size === fields.length) return undefined;
  return recordOf(
    fields.map(({ name, type, read }) => ({
      name,
      read: used.has(name) ? read : placeholder(type),
    })),
  );
}

/** The fields that the window's aggregates read. Undefined if the firing may read any. */
function aggregatedFields({ plan: { accumulation } }: WindowContext): Set<string> | undefined {
  if (accumulation === undefined) return undefined;
  const needs = new RowNeeds();
  needs.note(accumulation.row, accumulation.aggregates.flatMap(addCode));
  return needs.whole ? undefined : needs.fields;
}
