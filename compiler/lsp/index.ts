import { createConnection } from "vscode-languageserver/node";

/** Serves an editor on standard input and output, until it says to exit. */
export function serve(): void {
  const connection = createConnection(process.stdin, process.stdout);
  connection.onInitialize(() => ({ capabilities: {}, serverInfo: { name: "wdsl" } }));
  connection.listen();
}
