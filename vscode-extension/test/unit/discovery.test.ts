import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { findServer, searchFolders } from "../../src/discovery";

const root = mkdtempSync(path.join(tmpdir(), "hcongr "));
after(() => rmSync(root, { recursive: true }));

function folderWithCommand(name: string, mode = 0o755): string {
  const folder = path.join(root, name);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, "hcongr"), "", { mode });
  return folder;
}

const first = folderWithCommand("first");
const second = folderWithCommand("second");
const unrunnable = folderWithCommand("unrunnable", 0o644);
mkdirSync(path.join(root, "hcongr"));

test("the first program on PATH is taken", () => {
  const PATH = [root, unrunnable, first, second].join(path.delimiter);
  assert.equal(findServer("", searchFolders({ PATH }, [])), path.join(first, "hcongr"));
});

test("off PATH, a trusted workspace's environment comes first, then pipx's or uv's folder", () => {
  const environment = folderWithCommand("project/.venv/bin");
  const found = (env: NodeJS.ProcessEnv, trusted: string[]) =>
    path.dirname(findServer("", searchFolders(env, trusted)));
  assert.equal(found({ PIPX_BIN_DIR: first }, [path.join(root, "project")]), environment);
  assert.equal(found({ PIPX_BIN_DIR: first }, []), first);
  assert.equal(found({ UV_TOOL_BIN_DIR: second }, []), second);
  assert.deepEqual(searchFolders({}, []), [path.join(homedir(), ".local", "bin")]);
});

test("the setting comes before PATH, and may start at the home folder", () => {
  const command = path.join(second, "hcongr");
  assert.equal(findServer(command, [first]), command);
  const fromHome = `~/${path.relative(homedir(), command)}`;
  assert.equal(path.resolve(findServer(fromHome, [first])), command);
});

test("nothing is looked up from the working folder", () => {
  const relative = path.relative(process.cwd(), first);
  assert.deepEqual(searchFolders({ PATH: relative }, []), searchFolders({}, []));
  assert.throws(() => findServer(path.join(relative, "hcongr"), [first]), /must be an absolute/);
});

test("a missing server comes with advice, and a wrong setting does not fall back to PATH", () => {
  assert.throws(() => findServer("", [root]), /not found.*pipx install \./);
  assert.throws(() => findServer(root, [first]), /not a program.*pipx install \./);
});
