/** Finds the `hcongr` command. It looks in a workspace only if the user trusts that. */

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";

const COMMAND = process.platform === "win32" ? "hcongr.exe" : "hcongr";

const SCRIPTS = process.platform === "win32" ? "Scripts" : "bin";

const ADVICE =
  'To install it, run "pipx install ." or "uv tool install ." in a clone of the hcongr ' +
  "repository. If it is installed elsewhere, set hcongr.serverPath to its full path.";

/** The folders to search, in order: `PATH`, virtual environments, and where pipx and uv install. */
export function searchFolders(env: NodeJS.ProcessEnv, trustedWorkspaces: string[]): string[] {
  const environments = trustedWorkspaces.flatMap((folder) =>
    [".venv", "venv"].map((name) => path.join(folder, name, SCRIPTS)),
  );
  const tools = [env.PIPX_BIN_DIR, env.UV_TOOL_BIN_DIR, env.XDG_BIN_HOME].map((set) => set ?? "");
  const searchPath = (env.PATH ?? "").split(path.delimiter);
  // A relative entry, the empty one included, could point into the workspace.
  return [...searchPath, ...environments, ...tools, path.join(homedir(), ".local", "bin")].filter(
    (folder) => path.isAbsolute(folder),
  );
}

/** Returns the command's absolute path, or throws an error that says what to do. */
export function findServer(setting: string, folders: string[]): string {
  const configured = setting.trim().replace(/^~(?=[/\\])/, homedir);
  if (configured === "") return search(folders);
  if (!path.isAbsolute(configured)) {
    throw new Error(`hcongr.serverPath must be an absolute path, but it is "${configured}".`);
  }
  if (!isExecutable(configured)) {
    throw new Error(`hcongr.serverPath is "${configured}", which is not a program. ${ADVICE}`);
  }
  return configured;
}

function search(folders: string[]): string {
  const found = folders.map((folder) => path.join(folder, COMMAND)).find(isExecutable);
  if (found === undefined) throw new Error(`The hcongr command was not found. ${ADVICE}`);
  return found;
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
