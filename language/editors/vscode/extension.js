// JavaScript, as the types of these imports are not among the project's dependencies.
import { workspace } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";

let client;

export async function activate(context) {
  // It runs on the editor's own Node.
  const server = {
    module: context.asAbsolutePath("dist/server.mjs"),
    transport: TransportKind.stdio,
  };
  // Jobs are checked again when the code that they may import changes.
  const fileEvents = workspace.createFileSystemWatcher("**/*.{ts,mts,cts,js,mjs,cjs}");
  context.subscriptions.push(fileEvents);
  client = new LanguageClient("wdsl", "wdsl", server, {
    documentSelector: ["file", "untitled"].map((scheme) => ({ language: "wdsl", scheme })),
    synchronize: { fileEvents },
  });
  await client.start();
}

export async function deactivate() {
  await client?.stop();
}
