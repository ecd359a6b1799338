// Where this copy of wdsl is. It runs either from its TypeScript sources or from dist/.
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const FROM_SOURCE = import.meta.url.endsWith(".ts");

/** Holds `language`, `compiler` and `runtime`. */
export const CODE_DIRECTORY = fileURLToPath(new URL("..", import.meta.url));

export const PACKAGE_FILE = join(CODE_DIRECTORY, FROM_SOURCE ? "." : "..", "package.json");

/** `path` is from the code directory, without an extension. */
export function moduleFile(path: string): string {
  return join(CODE_DIRECTORY, path + (FROM_SOURCE ? ".ts" : ".js"));
}

export function typesFile(path: string): string {
  return join(CODE_DIRECTORY, path + (FROM_SOURCE ? ".ts" : ".d.ts"));
}
