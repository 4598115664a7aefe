import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";

// The Greek letters put the `=` at different columns in UTF-8 and UTF-16.
const SOURCE = `variable (A : Type) (f : A → A) (α β γ : A)
variable (h : α = β)
theorem yes : f α = f β := by cc
theorem no : f α = f γ := by cc
`;

test("Neovim, set up as the manual says, gets a diagnostic and a hover", (t) => {
  const setUp = /```lua\n(.*?)```/s.exec(readFileSync("../docs/editors.md", "utf8"))?.[1];
  assert.ok(setUp);
  const home = mkdtempSync(path.join(tmpdir(), "hcongr-neovim-"));
  t.after(() => rmSync(home, { recursive: true }));
  writeFileSync(path.join(home, "init.lua"), setUp);
  writeFileSync(path.join(home, "a.hcc"), SOURCE);
  copyFileSync("test/editors/neovim.lua", path.join(home, "neovim.lua"));

  const output = execFileSync(
    "nvim",
    ["--headless", "--clean", "-n", "-u", "init.lua", "a.hcc", "-c", "luafile neovim.lua"],
    {
      cwd: home,
      env: { ...process.env, XDG_CACHE_HOME: home, XDG_STATE_HOME: home },
      encoding: "utf8",
      timeout: 150_000,
    },
  );

  const { errorLine, hover } = JSON.parse(output) as { errorLine: number; hover: string };
  assert.equal(errorLine, 4);
  assert.match(hover, /^\*\*Equal\*\*/);
});
