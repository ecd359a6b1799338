import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expressionOf, show, statementsOf } from "./support.js";

test.each([
  ["a + b * c - d", "((a + (b * c)) - d)"],
  ["a ?? b || c && d == e < f + g % h", "(a ?? (b || (c && (d == (e < (f + (g % h)))))))"],
  ["(a + b) * c", "((a + b) * c)"],
  ["-a.b[0](c) * !-d", "((-a.b[0](c)) * (!(-d)))"],
  ["a ? b : c ? d : e", "(a ? b : (c ? d : e))"],
  ["f(a ? b : c, where: d,)", "f((a ? b : c), where: d)"],
  ["a?.b.`2xx`", "a.b.2xx"],
  ["rows.map(r => r.x + 1)", "rows.map(((r) => (r.x + 1)))"],
  ["(a, b) => a > b ? a : b", "((a, b) => ((a > b) ? a : b))"],
  ["{ a, b.c, ...row, d: [1, 2,], }", "{a: a, c: b.c, ...row, d: [1, 2]}"],
  ["{ a\n ...row\n b: 1\n , c }", "{a: a, ...row, b: 1, c: c}"],
  ["[true, null, `true`, 温度, é_1]", "[true, null, true, 温度, é_1]"],
  ["1h30m - 250ms + 1_000s", "((5400000ms - 250ms) + 1000000ms)"],
  ["a-1", "(a - 1)"],
  ["a /* x */ + // y\n b", "(a + b)"],
  ["(a\n - b)", "(a - b)"],
])("%s", (text, grouped) => expect(show(expressionOf(text))).toBe(grouped));

test.each([
  ["1_000", "int", 1000],
  ["1.0", "float", 1],
  ["1e3", "float", 1000],
  ["2.5E-1", "float", 0.25],
])("%s is a number", (text, type, value) => {
  expect(expressionOf(text)).toMatchObject({ kind: "number", type, value });
});

test("backticks make a keyword a name", () => {
  expect(expressionOf("`null`")).toMatchObject({
    kind: "name",
    name: { text: "null", quoted: true },
  });
});

test("any string reads back from its JSON spelling", () => {
  const units = fc.oneof(
    fc.constantFrom(...`"'\\/*\n\`#{`),
    fc.string({ unit: "binary", maxLength: 2 }),
  );
  const property = fc.property(fc.string({ unit: units }), (value) => {
    expect(expressionOf(JSON.stringify(value)).value).toBe(value);
  });
  fc.assert(property, { seed: 1 });
  expect(expressionOf(`'it\\'s "so"'`).value).toBe(`it's "so"`);
});

test("operators group as they do in JavaScript", () => {
  const operator = fc.constantFrom(..."+ - * / % == != < <= > >= && ||".split(" "));
  const chain = fc.array(fc.tuple(operator, fc.integer({ min: -9, max: 9 })), { maxLength: 8 });
  const apply = async (text) =>
    (await import(`data:text/javascript,export default ${encodeURIComponent(text)}`)).default;
  const property = fc.asyncProperty(chain, async (steps) => {
    const text = `7 ${steps.flat().join(" ")}`;
    expect(await apply(show(expressionOf(text)))).toBe(await apply(text));
  });
  return fc.assert(property, { seed: 1 });
});

test("a span takes in the parentheses of an operand", () => {
  expect(expressionOf("(a) + (b).c").span).toEqual({ start: 10, end: 21 });
});

describe("a line end in a block", () => {
  test.each(["(b)", "[b]", "-b", "!b", "b"])("ends the statement before %s", (next) => {
    expect(statementsOf(`let x = a // note\n ${next}`)).toHaveLength(2);
  });

  test.each([".b", "?.b", "&& b", "|| b", "?? b", "+ b", "* b", "!= b", "? b\n: c"])(
    "goes on at %s",
    (next) => {
      expect(statementsOf(`let x = a\n ${next}`)).toHaveLength(1);
    },
  );

  test("ends a bare return", () => {
    expect(statementsOf("return\nf()").map(({ kind }) => kind)).toEqual(["return", "expression"]);
  });
});

test.each([
  "if",
  "else",
  "for",
  "in",
  "let",
  "return",
  "emit",
  "state",
  "source",
  "output",
  "test",
  "import",
  "typeof",
])("%s is also a plain name", (word) => {
  const statements = statementsOf(
    `let ${word} = { ${word} }\n${word} = a.${word}\n${word} += ${word}`,
  );
  expect(statements.map(({ kind }) => kind)).toEqual(["let", "assign", "assign"]);
});

test("else if nests", () => {
  const [outer] = statementsOf("if a { }\nelse if b { return 1 }\nelse { return 2 }");
  const [inner] = outer.whenFalse.statements;
  expect([show(outer.condition), show(inner.condition)]).toEqual(["a", "b"]);
  expect(show(inner.whenFalse.statements[0].value)).toBe("2");
});
