import { Range, type AbbreviationTextSource, type Change } from "@leanprover/unicode-input";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { abbreviationTable, expand, Typing } from "../../src/input/abbreviations";

const table = abbreviationTable({ mine: "★" });

/** A text with one cursor. As in VS Code, an edit is refused if a keystroke overtakes it. */
class Buffer implements AbbreviationTextSource {
  readonly typing = new Typing(table, this);
  private text = "";
  private cursor = 0;

  toString() {
    return `${this.text.slice(0, this.cursor)}$0${this.text.slice(this.cursor)}`;
  }

  apply(change: Change) {
    const { offset, length } = change.range;
    this.text = this.text.slice(0, offset) + change.newText + this.text.slice(offset + length);
    if (this.cursor >= offset) this.cursor += change.newText.length - length;
    void this.typing.changed([change], (at) => this.text.charAt(at - 1));
    return this.typing.moved();
  }

  press(key: string) {
    if (key === "\t") return this.typing.replaceNow();
    return this.apply({ range: new Range(this.cursor, 0), newText: key });
  }

  async replaceAbbreviations(changes: Change[]) {
    const before = this.text;
    await setImmediate();
    if (this.text !== before) return false;
    for (const change of changes.toReversed()) void this.apply(change);
    return true;
  }

  selectionMoveMode = () =>
    ({ kind: "OnlyMoveCursorSelections", updateUnchangedSelections: false }) as const;
  collectSelections = () => [new Range(this.cursor, 0)];
  setSelections = ([selection]: Range[]) => (this.cursor = selection?.offset ?? 0);
}

async function typed(keys: string): Promise<string> {
  const buffer = new Buffer();
  for (const key of keys) await buffer.press(key);
  return buffer.toString();
}

for (const [keys, expected] of [
  ["A \\to B", "A → B$0"],
  ["\\alpha", "α$0"],
  ["h\\1\\2 ", "h₁₂ $0"],
  ["\\to\t", "→$0"],
  ["\\to", "\\to$0"],
  ["\\<>", "⟨$0⟩"],
  ["\\mine", "★$0"],
  ["p /\\q /\\ r", "p /\\q /\\ r$0"],
  ["p \\/ q", "p ∨ q$0"],
  ["\\\\to ", "\\to $0"],
] as const) {
  test(`typing ${JSON.stringify(keys)} gives ${expected}`, async () => {
    assert.equal(await typed(keys), expected);
  });
}

test("keystrokes that overtake a replacement are not lost", async () => {
  const buffer = new Buffer();
  await Promise.all(Array.from("\\alpha \\to \\beta \\heq x", (key) => buffer.press(key)));
  assert.equal(buffer.toString(), "α → β ≍ x$0");
});

test("a finished text is expanded by longest match", () => {
  assert.equal(expand("f x\\inv (\\alpha\\to\\beta) h\\1", table), "f x⁻¹ (α→β) h₁");
  assert.equal(expand("p /\\q \\/ r \\ \\★", table), "p /\\q ∨ r \\ \\★");
});

test("the manual's table of symbols is true", async () => {
  const manual = readFileSync("../docs/editors.md", "utf8");
  const rows = [...manual.matchAll(/\| `(\\\S+)` \| `(\S+)` /g)];
  assert.ok(rows.length > 10);
  for (const [, keys = "", symbol] of rows) {
    assert.equal((await typed(`${keys}\t`)).replace("$0", ""), symbol);
  }
});
