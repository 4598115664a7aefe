// Installs hcongr.vsix in the first VS Code on PATH, or in the one that is given as an argument.

import { spawnSync } from "node:child_process";
import path from "node:path";
import process from "node:process";

const given = process.argv.slice(2);
const editors = given.length > 0 ? given : ["code", "code-insiders", "codium", "code-server"];
const shell = process.platform === "win32"; // there, these commands are batch files

const editor = editors.find((name) => spawnSync(name, ["--version"], { shell }).status === 0);
if (editor === undefined) {
  process.stderr.write(
    `None of these commands is on PATH: ${editors.join(", ")}.\n` +
      `In VS Code, run "Extensions: Install from VSIX…" and choose ${path.resolve("hcongr.vsix")}\n`,
  );
  process.exit(1);
}
const install = ["--install-extension", "hcongr.vsix", "--force"];
process.exit(spawnSync(editor, install, { shell, stdio: "inherit" }).status ?? 1);
