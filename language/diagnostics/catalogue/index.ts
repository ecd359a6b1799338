import type { Entry } from "../entry.js";
import { codeCatalogue } from "./code.js";
import { pipelineCatalogue } from "./pipelines.js";
import { syntaxCatalogue } from "./syntax.js";
import { targetCatalogue } from "./targets.js";

/** Every diagnostic, by its code. A released code keeps its meaning for ever. */
export const catalogue = {
  ...syntaxCatalogue,
  ...codeCatalogue,
  ...pipelineCatalogue,
  ...targetCatalogue,
};

export type DiagnosticCode = keyof typeof catalogue;

export type DetailsOf<Code extends DiagnosticCode> =
  (typeof catalogue)[Code] extends Entry<infer Details> ? Details : never;
