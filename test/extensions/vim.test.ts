// Opens each case in a real Neovim or Vim, and asks it how each character is coloured.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CASES, joined, unmarked } from "../language/highlighting/cases.js";

const PLUGIN = fileURLToPath(new URL("../../language/editors/vim", import.meta.url));

const GROUPS = {
  keyword: /Declaration|Statement|Stage|Hook/,
  type: /Type/,
  number: /Number/,
  string: /String|Escape/,
  comment: /Comment/,
  builtIn: /BuiltIn/,
  constant: /Constant/,
};

const SCRIPT = String.raw`
set encoding=utf-8
let &runtimepath = $PLUGIN . ',' . $VIMRUNTIME
filetype plugin on
syntax on
let found = {}
for file in glob('*.wdsl', 0, 1)
  execute 'edit' file
  let found[file] = []
  for line in range(1, line('$'))
    let column = 1
    for character in split(getline(line), '\zs')
      call add(found[file], [character, synIDattr(synID(line, column, 1), 'name')])
      let column += strlen(character)
    endfor
  endfor
endfor
call writefile([json_encode(found)], 'groups.json')
quitall!
`;

const editors = ["nvim", "vim"].filter((editor) => !spawnSync(editor, ["--version"]).error);
const cases = Object.entries(CASES)
  .flatMap(([kind, texts]) => texts.map((text) => ({ kind, text })))
  .map((entry, index) => ({ ...entry, file: `${index}.wdsl` }));

test("Neovim or Vim is installed", () => expect(editors).not.toEqual([]));

describe.each(editors)("%s", (editor) => {
  const cwd = mkdtempSync(join(tmpdir(), "wdsl-vim-"));
  let groups;

  beforeAll(() => {
    for (const { file, text } of cases) writeFileSync(join(cwd, file), unmarked(text));
    writeFileSync(join(cwd, "script.vim"), SCRIPT);
    const flags = ["-u", "NONE", "-i", "NONE", "-N", "-n", "-es", "-V1", "-S", "script.vim"];
    execFileSync(editor, flags, { cwd, env: { ...process.env, PLUGIN }, stdio: "pipe" });
    groups = JSON.parse(readFileSync(join(cwd, "groups.json"), "utf8"));
  });
  afterAll(() => rmSync(cwd, { recursive: true }));

  test.each(cases)("$kind: $text", ({ kind, text, file }) => {
    const shown = groups[file].map(([character, group]) =>
      GROUPS[kind].test(group ?? "") ? `«${character}»` : character,
    );
    expect(joined(shown.join(""))).toBe(joined(text));
  });
});
