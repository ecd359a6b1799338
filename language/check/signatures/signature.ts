export interface ParameterSignature {
  readonly name: string;
  /** As help shows it. */
  readonly type: string;
  readonly optional?: boolean;
  /** It cannot be given by position. Such a parameter is optional too. */
  readonly namedOnly?: boolean;
  /** The bare words that it takes in place of an expression. */
  readonly words?: readonly string[];
  readonly doc?: string;
}

/** How something is called. The checker matches arguments by it, and an editor shows it. */
export interface Signature {
  readonly name: string;
  readonly parameters: readonly ParameterSignature[];
  readonly doc: string;
}

/** `sliding(size, slide)`: the parameters that must be given. */
export function describeUsage({ name, parameters }: Signature): string {
  const required = parameters.filter((parameter) => !parameter.optional && !parameter.namedOnly);
  return `${name}(${required.map((parameter) => parameter.name).join(", ")})`;
}

export function findSignature<Found extends { readonly name: string }>(
  table: readonly Found[],
  name: string,
): Found | undefined {
  return table.find((signature) => signature.name === name);
}
