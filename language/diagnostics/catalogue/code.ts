// Types, expressions, statements and functions.
import { callEntries } from "./code-calls.js";
import { nameEntries } from "./code-names.js";
import { statementEntries } from "./code-statements.js";
import { typeEntries } from "./code-types.js";

export const codeCatalogue = {
  ...nameEntries,
  ...typeEntries,
  ...callEntries,
  ...statementEntries,
};
