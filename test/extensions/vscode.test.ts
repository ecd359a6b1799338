// Packages the extension and uses it far from the project, where nothing else can be found.
// VS Code itself does not run: a stand-in loads the client, and the test talks to the server.
import { execFileSync, fork } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const SOURCE = "source readings { at: timestamp, temp: float } eventTime(at)\n";

const clientLibrary = createRequire(join(ROOT, ".cache/vscode/package.json"));
const folder = mkdtempSync(join(tmpdir(), "wdsl-vscode-"));
const inExtension = (path) => join(folder, "extension", path);
const read = (path) => readFileSync(path, "utf8");
const { version } = JSON.parse(read(join(ROOT, "package.json")));

let server;
let connection;

beforeAll(async () => {
  execFileSync(process.execPath, [join(ROOT, "scripts/vscode/package.js")], { stdio: "pipe" });
  execFileSync("unzip", ["-q", join(ROOT, `dist/wdsl-${version}.vsix`), "-d", folder]);

  const [, module] = /asAbsolutePath\("(.*?)"\)/.exec(read(inExtension("extension.cjs")));
  const options = { cwd: folder, env: {}, execArgv: [], silent: true };
  server = fork(inExtension(module), ["--stdio", `--clientProcessId=${process.pid}`], options);
  server.stderr.pipe(process.stderr);
  connection = clientLibrary("vscode-jsonrpc/node").createMessageConnection(
    server.stdout,
    server.stdin,
  );
  connection.onClose(() => connection.dispose());
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
  await connection.sendNotification("initialized", {});
}, 600_000);

afterAll(() => {
  server?.kill();
  rmSync(folder, { recursive: true });
});

/** Opens a job, and gives its diagnostics as `line: message`. */
function open(name, text) {
  const uri = pathToFileURL(join(folder, name)).href;
  return new Promise((resolve) => {
    connection.onNotification("textDocument/publishDiagnostics", (published) => {
      if (published.uri !== uri) return;
      resolve(published.diagnostics.map(({ range, message }) => `${range.start.line}: ${message}`));
    });
    const textDocument = { uri, languageId: "wdsl", version: 1, text };
    connection.sendNotification("textDocument/didOpen", { textDocument });
  });
}

test("the manifest has the project's version, and names only files that are there", () => {
  const manifest = JSON.parse(read(inExtension("package.json")));
  const { languages, grammars, snippets } = manifest.contributes;
  const paths = [manifest.main, languages[0].configuration, grammars[0].path, snippets[0].path];
  expect(paths.filter((path) => !existsSync(inExtension(path)))).toEqual([]);
  expect(manifest.version).toBe(version);
});

test("the client needs only the editor and Node", () => {
  const required = [...read(inExtension("extension.cjs")).matchAll(/\brequire\("(.*?)"\)/g)];
  const packages = required.map(([, name]) => name).filter((name) => !isBuiltin(name));
  expect(new Set(packages)).toEqual(new Set(["vscode"]));
});

test("the client starts the server, and stops it", () => {
  const editor = fileURLToPath(new URL("stand-in-editor.js", import.meta.url));
  const said = execFileSync(process.execPath, [editor, inExtension(".")], { encoding: "utf8" });
  expect(said).toBe("started\nstopped\n");
});

test("the bundled packages' licences are included", () => {
  const notices = read(inExtension("ThirdPartyNotices.txt"));
  for (const name of ["ohm-js", "ts-morph", "vscode-languageclient", "vscode-languageserver"]) {
    expect(notices).toContain(`includes ${name}.`);
  }
});

test("the server accepts a good job, and places a mistake", async () => {
  const job = `${SOURCE}output o = readings -> window tumbling(1m) -> aggregate { mean: avg(temp) }`;
  expect(await open("good.wdsl", job)).toEqual([]);
  expect(await open("bad.wdsl", job.replace("(temp)", "(tmep)"))).toEqual([
    expect.stringMatching(/^1: .*tmep/),
  ]);
});

test("the server checks calls against imported TypeScript", async () => {
  const module = "export const label = (n: number): string => [n].map(String).join();";
  writeFileSync(join(folder, "label.ts"), module);
  const job = `import { label } from "./label.ts"\n${SOURCE}output o = readings -> map { l: label(temp) }`;
  expect(await open("import.wdsl", job)).toEqual([]);
  expect(await open("misuse.wdsl", job.replace("(temp)", '("hot")'))).toEqual([
    expect.stringMatching(/^2: .*string/),
  ]);
});
