// Activates the extension in the folder given, with a `vscode` module that accepts every call.
import Module, { createRequire } from "node:module";
import { join } from "node:path";

const PLAIN = {
  then: undefined,
  toJSON: () => null,
  [Symbol.toPrimitive]: () => "",
  *[Symbol.iterator]() {},
};

function anything(members = {}) {
  const known = { ...PLAIN, ...members };
  return new Proxy(function () {}, {
    get: (target, key) =>
      key === "prototype" ? target.prototype : key in known ? known[key] : anything(),
    apply: () => anything(),
    construct: () => anything(),
  });
}

const vscode = anything({
  version: "1.91.0",
  env: { appName: "stand-in", language: "en" },
  window: anything({ showErrorMessage: async (message) => console.log(message) }),
  workspace: anything({
    workspaceFolders: undefined,
    rootPath: undefined,
    getConfiguration: () => ({ get: (_, fallback) => fallback }),
  }),
});

const load = Module._load;
Module._load = (name, ...rest) => (name === "vscode" ? vscode : load(name, ...rest));

const asAbsolutePath = (path) => join(process.argv[2], path);
const require = createRequire(import.meta.url);
const extension = require(asAbsolutePath(require(asAbsolutePath("package.json")).main));
await extension.activate({ asAbsolutePath, subscriptions: [] });
console.log("started");
await extension.deactivate();
console.log("stopped");
