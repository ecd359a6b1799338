// Generated text that knows which of its function's locals it needs. A function can then declare
// just those, as linters ask, and nothing has to search the text for them.

export interface Snippet {
  readonly text: string;
  readonly needs: ReadonlySet<string>;
}

/** A plain string needs no local. False and undefined stand for nothing. */
export type Part = Snippet | string | false | undefined;

/** A use of a parameter or a local. */
export function local(name: string): Snippet {
  return { text: name, needs: new Set([name]) };
}

// The locals that mean the same in every generated function.
export const ROW = local("row");
export const TIME = local("time");
export const KEY = local("key");
export const SLOT = local("slot");
export const START = local("start");
export const END = local("end");
export const PANE = local("pane");
export const OTHER = local("other");
export const BUFFER = local("buffer");

/** The names of generated code's own parameters and locals. No name of a job's takes them. */
export const RESERVED_LOCALS =
  `row time key slot other start end pane arrival buffer clock action taken receivers cell otherCell
  keyState windowRows cut propagateWatermarks topology mapped found`.split(/\s+/);

export function code(texts: TemplateStringsArray, ...values: (Snippet | string)[]): Snippet {
  return joined(
    texts.flatMap((text, index) => [text, values[index]]),
    "",
  );
}

export function joined(parts: readonly Part[], separator: string): Snippet {
  const needs = new Set<string>();
  const texts = parts.flatMap((part) => {
    if (typeof part !== "object") return part || [];
    for (const name of part.needs) needs.add(name);
    return part.text || [];
  });
  return { text: texts.join(separator), needs };
}

export function lines(...parts: Part[]): Snippet {
  return joined(parts, "\n");
}

/** `rest`, after a declaration of the local if it needs that. */
export function withLocal(name: string, value: Snippet | string, rest: Snippet): Snippet {
  return rest.needs.has(name) ? lines(code`const ${name} = ${value};`, rest) : rest;
}
