/** Finds the `hcongr` command. Nothing here depends on the workspace, which may be untrusted. */

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";

const COMMAND = process.platform === "win32" ? "hcongr.exe" : "hcongr";

const ADVICE =
  'To install it, run "pip install ." in a clone of the hcongr repository. ' +
  "If it is in a virtual environment, set hcongr.serverPath to its full path.";

/** Returns the command's absolute path, or throws an error that says what to do. */
export function findServer(setting: string, searchPath: string): string {
  const configured = setting.trim().replace(/^~(?=[/\\])/, homedir);
  if (configured === "") return search(searchPath);
  if (!path.isAbsolute(configured)) {
    throw new Error(`hcongr.serverPath must be an absolute path, but it is "${configured}".`);
  }
  if (!isExecutable(configured)) {
    throw new Error(`hcongr.serverPath is "${configured}", which is not a program. ${ADVICE}`);
  }
  return configured;
}

function search(searchPath: string): string {
  const found = searchPath
    .split(path.delimiter)
    // A relative entry, the empty one included, could point into the workspace.
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.join(folder, COMMAND))
    .find(isExecutable);
  if (found === undefined) throw new Error(`The hcongr command is not on PATH. ${ADVICE}`);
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
