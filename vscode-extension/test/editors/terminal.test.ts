/** Neovim and Emacs, each set up with the very text that the manual gives. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";

// The Greek letters put the `=` at different columns in UTF-8 and UTF-16.
const SOURCE = `variable (A : Type) (f : A → List A) (α β γ : A)
variable (h_1 : f α = []) (h_2 : f β = [])
theorem yes : f α = f β := by cc
theorem no : f α = f γ := by cc
`;

interface Seen {
  errorLine: number;
  hover: string;
}

/** Runs an editor in a new home folder, which holds `a.hcc` and the manual's set-up as `init`. */
function run(language: string, init: string, command: string, args: string[]): Seen {
  const block = new RegExp("```" + language + "\\n(.*?)```", "s");
  const setUp = block.exec(readFileSync("../docs/editors.md", "utf8"))?.[1];
  assert.ok(setUp);
  const home = mkdtempSync(path.join(tmpdir(), `hcongr-${command}-`));
  try {
    writeFileSync(path.join(home, init), setUp);
    writeFileSync(path.join(home, "a.hcc"), SOURCE);
    const output = execFileSync(command, args, {
      cwd: home,
      env: { ...process.env, XDG_CACHE_HOME: home, XDG_STATE_HOME: home, LC_ALL: "C.UTF-8" },
      encoding: "utf8",
      stdio: "pipe",
      timeout: 150_000,
    });
    return JSON.parse(output) as Seen;
  } finally {
    rmSync(home, { recursive: true });
  }
}

test("Neovim gets a diagnostic and a hover", () => {
  const script = `luafile ${path.resolve("test/editors/neovim.lua").replaceAll(" ", "\\ ")}`;
  const args = ["--headless", "--clean", "-n", "-u", "init.lua", "a.hcc", "-c", script];
  const { errorLine, hover } = run("lua", "init.lua", "nvim", args);
  assert.equal(errorLine, 4);
  assert.match(hover, /^\*\*Equal\*\*/);
});

test("Emacs gets a diagnostic, and a hover without escapes", () => {
  const script = path.resolve("test/editors/emacs.el");
  const args = ["--batch", "-f", "package-initialize", "-l", "init.el", "-l", script];
  const { errorLine, hover } = run("elisp", "init.el", "emacs", args);
  assert.equal(errorLine, 4);
  assert.match(hover, /Equal[^]*h_1[^]*\[\]/);
  assert.doesNotMatch(hover, /\\/);
});
