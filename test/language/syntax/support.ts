import { expect } from "vitest";
import { Diagnostics } from "../../../language/diagnostics/index.js";
import { parse } from "../../../language/syntax/index.js";

export function parseText(text, cache?) {
  const diagnostics = new Diagnostics();
  const tree = parse({ name: "job.wdsl", text }, diagnostics, cache);
  return { ...tree, diagnostics: diagnostics.all };
}

export function declarationsOf(text) {
  const { declarations, diagnostics } = parseText(text);
  expect(diagnostics).toEqual([]);
  return declarations;
}

export const expressionOf = (text) => declarationsOf(`const c = ${text}`)[0].value;
export const statementsOf = (text) => declarationsOf(`fn f() {\n${text}\n}`)[0].body.statements;

/** An expression with every grouping spelt out. */
export function show(node) {
  const list = (nodes) => nodes.map(show).join(", ");
  switch (node.kind) {
    case undefined:
      return (node.name ? `${node.name.text}: ` : "") + show(node.value);
    case "name":
      return node.name.text;
    case "null":
      return "null";
    case "duration":
      return `${node.milliseconds}ms`;
    case "member":
      return `${show(node.object)}.${node.name.text}`;
    case "index":
      return `${show(node.object)}[${show(node.index)}]`;
    case "call":
      return `${show(node.callee)}(${list(node.arguments)})`;
    case "unary":
      return `(${node.operator}${show(node.operand)})`;
    case "binary":
      return `(${show(node.left)} ${node.operator} ${show(node.right)})`;
    case "conditional":
      return `(${show(node.condition)} ? ${show(node.whenTrue)} : ${show(node.whenFalse)})`;
    case "lambda":
      return `((${node.parameters.map((name) => name.text).join(", ")}) => ${show(node.body)})`;
    case "record":
      return `{${list(node.entries)}}`;
    case "field":
      return `${node.name.text}: ${show(node.value)}`;
    case "spread":
      return `...${show(node.value)}`;
    case "list":
      return `[${list(node.items)}]`;
    default:
      return JSON.stringify(node.value);
  }
}

export const EVERYTHING = `// A job with one of everything.
import { geohash, distance as far } from "./geo.ts"
const limit: float = 40.0
source readings {
  sensor: string, \`Start Time\`: timestamp(unit: seconds)
  temp: float? /* degrees */
  tags: [{ name: string }]?
} eventTime(at, outOfOrder: 2s)
fn hottest(values: [float], least: float = -1e3): float {
  let best = least
  for value in values { if value > best { best = value } else if value < 0 { return 0 } else {} }
  return best
}
aggregate ranked(value, by: Ordered, f: (Row, Row) => float): [typeof value] {
  state best: Ranking(typeof value, typeof by)
  add { best.add(value, by) }
  merge(other) { best.merge(other.best) }
}
trigger quiet() { state n = 0; onElement(e) { n += 1; return fire } }
stream both = union(readings, readings) → filter (temp > 1 || ok) && !tags[0].hidden
output hot = both
  -> keyBy sensor, site: place.name
  -> window tumbling(1m)
  -> trigger quiet()
  -> lateData late
  -> fold 0.0, (total, e) => total + e.temp
  -> process (total) { keyState seen = 0; emit { sensor, window.end, ...row, total } }
test "it works" {
  send(readings, { sensor: 'a' })
  watermark(1m)
}
`;
