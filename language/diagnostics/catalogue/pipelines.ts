import { declarationCatalogue } from "./declarations.js";
import { pieceCatalogue } from "./pieces.js";
import { stageCatalogue } from "./stages.js";
import { windowCatalogue } from "./windows.js";

export const pipelineCatalogue = {
  ...declarationCatalogue,
  ...stageCatalogue,
  ...windowCatalogue,
  ...pieceCatalogue,
};
