// Statements in the wrong place, or with no effect.
import type { Span } from "../../source-text.js";
import { didYouMean, error, listCode, replaceWith, warning } from "../entry.js";
import type { Unknown } from "./code-names.js";

export const statementEntries = {
  "not-assignable": error(
    "An assignment to something that cannot change.",
    ({ name }: { name?: string }) => ({
      message: `${name ? `\`${name}\`` : "this"} cannot be assigned to: only a \`let\` or a \`state\` can`,
      hint: name
        ? "copy it into a `let` first"
        : "build a new value, as in `r = { ...r, total: 1 }`",
    }),
  ),
  "read-only-state": error(
    "A state is changed where it may only be read.",
    ({ name, what }: { name: string; what: string }) => ({
      message: `${what} cannot change the state \`${name}\``,
      hint: "copy it into a `let`, and change that",
    }),
  ),
  "misplaced-state": error(
    "A `state` inside a function, hook, loop or branch.",
    ({ keyword }: { keyword: string }) => ({
      message: `\`${keyword}\` cannot be declared here`,
      hint: `move it to the top level of ${keyword === "state" ? "the piece or of " : ""}a \`process\`, or write \`let\``,
    }),
  ),
  "int-given-float": error(
    "A float is stored in a name that began as an int.",
    ({ name, start }: { name: string; start: { span: Span; value: number } }) => ({
      message: `\`${name}\` is an int, since it starts at ${start.value}, and cannot hold a float`,
      hint: `start it at ${start.value}.0`,
      related: [{ span: start.span, message: "it starts here" }],
      fix: replaceWith(start.span, `${start.value}.0`),
    }),
  ),
  "missing-return": error("A path that returns no value.", ({ what }: { what: string }) => ({
    message: `${what} can end here without a value`,
    hint: "end every path with `return` and a value",
  })),
  "return-takes-no-value": error(
    "A value is returned from a block that gives none.",
    ({ what, emits }: { what: string; emits: boolean }) => ({
      message: `${what} returns no value`,
      hint: emits ? "write `emit` to give a result" : "write `return` alone",
    }),
  ),
  "unknown-trigger-answer": error(
    "A trigger returns something other than an action.",
    ({ name, known }: Unknown, span) => ({
      message: `a trigger returns ${listCode(known)}`,
      hint: "write `if condition { return fire }`",
      ...didYouMean(name, known, span),
    }),
  ),
  "misplaced-emit": error(
    "`emit` outside `process` and `assign`.",
    ({ what }: { what: string }) => ({
      message: `${what} cannot \`emit\``,
      hint: "only `process` and an assigner's `assign` emit; elsewhere, write `return`",
    }),
  ),
  "misplaced-timer": error("A timer outside a trigger.", ({ name }: { name: string }) => ({
    message: `\`${name}\` is a statement of a trigger's hooks`,
    hint: "put it on a line of its own in a hook such as `onElement`",
  })),
  "unused-value": error(
    "An expression that stands as a statement.",
    ({ keyword }: { keyword?: string }, span) => ({
      message: "this value is not used",
      hint: keyword ? `write \`${keyword}\` before it` : "assign it with `=`, or remove it",
      ...(keyword && { fix: replaceWith({ start: span.start, end: span.start }, `${keyword} `) }),
    }),
  ),
  "unreachable-statement": warning("A statement after `return`.", () => ({
    message: "this never runs, since every path has returned",
    hint: "remove it, or move it before the `return`",
  })),
};
