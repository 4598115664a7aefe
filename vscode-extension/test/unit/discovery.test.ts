import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { findServer } from "../../src/discovery";

const root = mkdtempSync(path.join(tmpdir(), "hcongr "));
after(() => rmSync(root, { recursive: true }));

function folderWithCommand(name: string, mode = 0o755): string {
  const folder = path.join(root, name);
  mkdirSync(folder);
  writeFileSync(path.join(folder, "hcongr"), "", { mode });
  return folder;
}

const first = folderWithCommand("first");
const second = folderWithCommand("second");
const unrunnable = folderWithCommand("unrunnable", 0o644);
mkdirSync(path.join(root, "hcongr"));

test("the first program on PATH is taken", () => {
  const searchPath = [root, unrunnable, first, second].join(path.delimiter);
  assert.equal(findServer("", searchPath), path.join(first, "hcongr"));
});

test("the setting comes before PATH, and may start at the home folder", () => {
  const command = path.join(second, "hcongr");
  assert.equal(findServer(command, first), command);
  assert.equal(path.resolve(findServer(`~/${path.relative(homedir(), command)}`, first)), command);
});

test("nothing is looked up from the working folder", () => {
  const relative = path.relative(process.cwd(), first);
  assert.throws(() => findServer("", relative), /not on PATH/);
  assert.throws(() => findServer(path.join(relative, "hcongr"), first), /must be an absolute path/);
});

test("a missing server comes with advice, and a wrong setting does not fall back to PATH", () => {
  assert.throws(() => findServer("", root), /not on PATH.*pip install \./);
  assert.throws(() => findServer(root, first), /not a program.*pip install \./);
});
