import { describe, expect, test } from "vitest";
import { describeType } from "../../../language/types.js";
import { check, showBlock } from "./harness.js";

describe("a function's body and inferred result", () => {
  test.each([
    ["if ok { return 1 }; return x", "if ok {return 1f} {}; return x", "float"],
    ["if ok { return null } else { return n }", "if ok {return null} {return <int?>n}", "int?"],
    ["if mn == null { return 0 }; return mn", "if (mn == null) {return 0} {}; return mn!", "int"],
    ["if 1 < 2 { return 1 }; return 1 % 0", "return 1", "int"],
    ["let t = 0.0; t += n; return t", "let 0f; assign (t + <float>n); return t", "float"],
    [
      "let a = mn; if a == null { a = 0 }; return a",
      "let mn; if (a == null) {assign <int?>0} {}; return a!",
      "int",
    ],
    ["let a: int? = 1; a = mn; return a", "let <int?>1; assign mn; return a", "int?"],
    [
      "let a: int? = 1; if ok { a = null }; return a",
      "let <int?>1; if ok {assign null} {}; return a",
      "int?",
    ],
    [
      "let g = geo; if g.lat == null { return 0 }; g = geo; return g.lat",
      "let geo; if (g.lat == null) {return <float?>0f} {}; assign geo; return g.lat",
      "float?",
    ],
    [
      "let a: int? = 1; for v in ns { a = a + v }; return a",
      "let <int?>1; for ns {assign (a + v)}; return a",
      "int?",
    ],
    [
      "let a: int? = 1; for v in ns { let b = a }; return a",
      "let <int?>1; for ns {let a!}; return a!",
      "int",
    ],
  ])("%s", (text, tree, type) => {
    const { block, rendered } = check(`fn f() { ${text} }`);
    expect([rendered, showBlock(block.body), describeType(block.returned)]).toEqual([
      "",
      tree,
      type,
    ]);
  });
});

test("only a variable that is assigned to is marked", () => {
  const { body } = check("fn f() { let a = 1; let b = 2; b = a; return b }").block;
  expect(body.flatMap((s) => (s.kind === "let" ? [s.variable.reassigned] : []))).toEqual([
    undefined,
    true,
  ]);
});

test("a trigger's hook narrows state, sets timers and answers", () => {
  const { block, rendered } = check(`trigger t() {
    state due: timestamp?
    onElement() {
      if due == null { due = at + 1s }
      setEventTimer(due)
      return ok ? fire : continue
    }
  }`);
  expect(rendered).toBe("");
  expect(showBlock(block.body)).toBe(
    "if (due == null) {setState <timestamp?>(at + 1000ms)} {}; set event due!; if ok {fire} {continue}",
  );
});

test("emits widen to one type, and states are gathered", () => {
  const { block } = check(`trigger t() { process() {
    state seen = 0
    keyState best = 0.0
    emit { a: seen, b: null }
    emit { b: s, a: best }
  } }`);
  expect(describeType(block.emitted!)).toBe("{ a: float, b: string? }");
  expect(showBlock(block.body)).toBe(
    "emit {a: <float>seen, b: null}; emit {a: best, b: <string?>s}",
  );
  expect([block.states, block.keyStates]).toMatchObject([[{ name: "seen" }], [{ name: "best" }]]);
});

test("only the prelude has collections", () => {
  const text = "trigger t() { state bag: Bag(typeof x)\n add() { bag.add(n, 1) } }";
  const { block, rendered } = check(text, { preludeUse: { start: 0, end: 1 } });
  expect([rendered, showBlock(block.body)]).toEqual(["", "evaluate bag.add(<float>n, 1)"]);
  expect(check(text).codes).toEqual(["unknown-type"]);
});
