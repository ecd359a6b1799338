// Generated functions take only the parameters that their bodies use.

/** The names that generated code gives its own parameters and locals. No job name takes them. */
export const PLUMBING_NAMES =
  `row time key slot other start end pane arrival buffer capacity clock action taken receivers
  keyState windowRows cut reader propagateWatermarks slots rowIndex firstRow endRow`.split(/\s+/);

/** A name and a TypeScript type. */
export type Parameter = readonly [name: string, type: string];

export interface Routine {
  readonly declaration: string;
  /** The argument list of a call, given the caller's text for any that it names differently. */
  arguments(renamed?: Readonly<Record<string, string>>): string;
}

const STRINGS_AND_COMMENTS = /"(?:[^"\\]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g;

/** Whether code refers to a variable, as opposed to a property of the same name. */
export function mentions(code: string, name: string): boolean {
  const word = name.replaceAll("$", "\\$");
  const letter = "[\\p{ID_Continue}$]";
  return new RegExp(`(?<!${letter}|[^.]\\.)${word}(?!${letter})`, "u").test(
    code
      .replace(STRINGS_AND_COMMENTS, '""')
      .replace(new RegExp(`([{,]\\s*)${word}(?=\\s*:)`, "gu"), '$1""'),
  );
}

/** A function that only generated code calls. `head` is all that comes before the parameters. */
export function routine(
  head: string,
  parameters: readonly Parameter[],
  result: string,
  body: string,
): Routine {
  return declare(
    head,
    parameters.filter(([name]) => mentions(body, name)),
    result,
    body,
  );
}

/** A function that the runtime calls, so only its last parameters can go. */
export function callback(
  head: string,
  parameters: readonly Parameter[],
  result: string,
  body: string,
): Routine {
  const count = parameters.findLastIndex(([name]) => mentions(body, name)) + 1;
  return declare(head, parameters.slice(0, count), result, body);
}

function declare(
  head: string,
  parameters: readonly Parameter[],
  result: string,
  body: string,
): Routine {
  const list = parameters.map(([name, type]) => `${name}: ${type}`).join(", ");
  return {
    declaration: `${head}(${list}): ${result} {\n${body}\n}`,
    arguments: (renamed = {}) => parameters.map(([name]) => renamed[name] ?? name).join(", "),
  };
}

/** An `if`. Constants may have decided its condition, and linters refuse a bare literal there. */
export function when(condition: string, body: string): string {
  const bare = condition.replace(STRINGS_AND_COMMENTS, "").trim();
  if (bare === "true") return body;
  return `if (${condition}${bare === "false" ? " as boolean" : ""}) {\n${body}\n}`;
}

/** Joins the lines that are there. */
export function lines(...parts: (string | false | undefined)[]): string {
  return parts.filter((part) => part).join("\n");
}

/** Joins the paragraphs that are there, with a blank line between them. */
export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter((part) => part).join("\n\n");
}
