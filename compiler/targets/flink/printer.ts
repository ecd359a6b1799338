// Lays out Java that has one statement, brace or chained call on each line, indented or not.

const INDENT = "    ";
const CONTINUATION = INDENT.repeat(2);
const WIDTH = 100;
const TEXT = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)+'|\/\/.*|\/\*[^]*?\*\//g;
/** Where a line may break, best first: each matches the space that goes. */
const BREAKS = [
  /(?<=,) /g,
  / (?=extends |implements |throws )/g,
  / (?=[?:] )/g,
  / (?=\|\| )/g,
  / (?=&& )/g,
  / (?=[+-] )/g,
];

/** The same text, with every string and comment replaced by as many `#`. */
export function maskText(code: string): string {
  return code.replace(TEXT, (text) => text.replace(/./g, "#"));
}

export function printJava(code: string): string {
  const masks = maskText(code).split("\n");
  const lines: string[] = [];
  /** For each open bracket, the indentation of its own line and of the lines inside. */
  const open: { outer: string; inner: string; isBlock: boolean }[] = [];
  let unfinished = false;
  code.split("\n").forEach((raw, index) => {
    const [line, mask] = [raw.trim(), masks[index].trim()];
    const previous = lines.at(-1) ?? "";
    if (line === "") {
      if (previous !== "" && !previous.endsWith("{")) lines.push("");
      return;
    }
    const isComment = /^#+$/.test(mask) && !line.startsWith('"');
    const enclosing = open.at(-1);
    let indent = enclosing?.inner ?? "";
    if (/^[})]/.test(mask)) {
      indent = enclosing?.outer ?? "";
      if (previous === "") lines.pop();
    } else if (mask.startsWith(".") || (unfinished && enclosing?.isBlock !== false)) {
      indent += CONTINUATION;
    }
    if (isComment) lines.push(`${indent}${line.startsWith("*") ? " " : ""}${line}`);
    else lines.push(...wrap(line, indent));
    for (const [bracket] of mask.matchAll(/[(){}]/g)) {
      const isBlock = bracket === "{";
      if (")}".includes(bracket)) open.pop();
      else open.push({ outer: indent, inner: indent + (isBlock ? INDENT : CONTINUATION), isBlock });
    }
    if (!isComment) unfinished = !/^@|[;{},:][ #]*$/.test(mask);
  });
  return `${lines.join("\n").trimEnd()}\n`;
}

/** Breaks at the loosest operator outside brackets, or else inside the longest parentheses. */
function wrap(line: string, indent: string, deeper = indent + CONTINUATION): string[] {
  if (indent.length + line.length <= WIDTH || indent.length > WIDTH / 2) return [indent + line];
  const mask = maskText(line).replace(/(?<=[\w.])<[\w<>,.? [\]]*>/g, (t) => "#".repeat(t.length));
  const { outside, longest } = bracketsOf(mask);
  for (const pattern of BREAKS) {
    const cuts = [...outside.matchAll(pattern)].map((match) => match.index);
    if (cuts.length === 0) continue;
    const parts = [-1, ...cuts].map((cut, index) => line.slice(cut + 1, cuts.at(index)));
    const rest = pattern === BREAKS[0] && deeper === indent ? indent : indent + CONTINUATION;
    return parts.flatMap((part, index) => wrap(part, index === 0 ? indent : rest));
  }
  if (longest === undefined) return [indent + line];
  const [start, end] = longest;
  const inner = indent + CONTINUATION;
  const inside = wrap(line.slice(start, end), inner, inner);
  inside[inside.length - 1] += line.slice(end);
  return [indent + line.slice(0, start), ...inside];
}

/** The mask with all that is in brackets hidden, and the inside of its longest parentheses. */
function bracketsOf(mask: string): { outside: string; longest?: [number, number] } {
  let [outside, depth, start] = ["", 0, 0];
  let longest: [number, number] | undefined;
  for (let index = 0; index < mask.length; index++) {
    const character = mask[index];
    if (")}".includes(character) && depth > 0 && --depth === 0 && character === ")") {
      if (index - start > (longest ? longest[1] - longest[0] : 12)) longest = [start, index];
    }
    outside += depth > 0 ? "#" : character;
    if ("({".includes(character) && depth++ === 0) start = index + 1;
  }
  return { outside, longest };
}
