import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { formatJob } from "../../../language/format/index.js";
import { findExamples } from "../../support/examples.js";

const [a, b, c] = ["a", "b", "c"].map((letter) => letter.repeat(40));

test.each([
  ["an empty file", " \n\n", ""],
  ["only comments", "\n\n// a  \n\n\n/* b */", "// a\n\n/* b */\n"],
  [
    "stages",
    "output o=s→filter!x->keyBy a,b:c,;",
    "output o = s\n  -> filter !x\n  -> keyBy a, b: c\n",
  ],
  [
    "blank lines",
    "const a=1;const b=2\n\n\n\nconst c=3",
    "const a = 1\nconst b = 2\n\nconst c = 3\n",
  ],
  [
    "spellings",
    "const `a`=((1_000.50))+'x'?.y[- 1h30m]",
    "const `a` = ((1_000.50)) + 'x'?.y[-1h30m]\n",
  ],
  [
    "types",
    "fn f(g:(int,)=>[int ?],n:int=1):{a:int}{}",
    "fn f(g: (int) => [int?], n: int = 1): { a: int } {}\n",
  ],
  ["braces that start on one line", "const r={a\nb:1,...c}", "const r = { a, b: 1, ...c }\n"],
  ["braces that start a line", "const r={\na,b}", "const r = {\n  a\n  b\n}\n"],
  [
    "pieces",
    "aggregate n():int{add{a+=1\nb=2}}",
    "aggregate n(): int {\n  add { a += 1; b = 2 }\n}\n",
  ],
  [
    "branches",
    "fn f(){if a{\nb}\nelse{c}}",
    "fn f() {\n  if a {\n    b\n  } else {\n    c\n  }\n}\n",
  ],
  ["operators", `const x=${a}*${b}-${c}`, `const x = ${a} * ${b} -\n  ${c}\n`],
  ["conditionals", `const x=${a}?${b}:${c}`, `const x = ${a}\n  ? ${b}\n  : ${c}\n`],
  ["arguments", `const x=f(${a},${b},${c})`, `const x = f(\n  ${a},\n  ${b},\n  ${c},\n)\n`],
  ["a lone record", `const x=f({${a},${b},${c}})`, `const x = f({\n  ${a}\n  ${b}\n  ${c}\n})\n`],
  ["lists of words", `const x=[${a},${b},${c}]`, `const x = [\n  ${a}, ${b},\n  ${c},\n]\n`],
  ["methods", `const x=${a}.f(${b}).g(${c})`, `const x = ${a}\n  .f(${b})\n  .g(${c})\n`],
  [
    "comments",
    `const r={ // open\na/* a */,/* b */b, // ${a}${b}${c}\n\n// c\nc\n// close\n}`,
    `const r = { // open\n  a /* a */\n  /* b */ b // ${a}${b}${c}\n\n  // c\n  c\n  // close\n}\n`,
  ],
  [
    "statements that would run together",
    "fn f(){\nemit;a;let;b=1;if c{};else;x;-y}",
    "fn f() {\n  emit;\n  a\n  let;\n  b = 1\n  if c {};\n  else\n  x\n  -y\n}\n",
  ],
])("%s", (_, written, formatted) => {
  expect(formatJob(written)).toBe(formatted);
});

test.each(["const a = (", "# note\nconst a = 1", "const a = 1 /* open", "a,b\n1,2"])(
  "%j does not parse",
  (text) => expect(formatJob(text)).toBeUndefined(),
);

test.each(findExamples())("the example $name is in the style", ({ job }) => {
  const text = readFileSync(job, "utf8");
  expect(formatJob(text)).toBe(text);
});
