import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import snippets from "../../language/snippets.json";
import manifest from "../../package.json";

test("the manual names every command, setting and snippet", () => {
  const manual = readFileSync("../docs/editors.md", "utf8");
  const names = [
    ...manifest.contributes.commands.map(({ category, title }) => `${category}: ${title}`),
    ...Object.keys(manifest.contributes.configuration.properties).map((name) => `\`${name}\``),
    ...Object.values(snippets).map(({ prefix }) => `\`${prefix}\``),
  ];
  assert.deepEqual(
    names.filter((name) => !manual.includes(name)),
    [],
  );
});

test("the lock file names no registry", () => {
  assert.doesNotMatch(readFileSync("package-lock.json", "utf8"), /"resolved"/);
});
