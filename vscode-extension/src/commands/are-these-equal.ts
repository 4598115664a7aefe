import * as vscode from "vscode";
import { placeOf } from "../editors";
import type { SymbolInput } from "../input/symbol-input";
import type { Panel } from "../panel/panel";

/** Compares two selected terms, and asks for any that is not selected. */
export async function areTheseEqual(
  editor: vscode.TextEditor,
  panel: Panel,
  input: SymbolInput,
): Promise<void> {
  const { document } = editor;
  const selections = editor.selections
    .filter((selection) => document.getText(selection).trim() !== "")
    .sort((a, b) => a.start.compareTo(b.start));
  if (selections.length > 2) {
    void vscode.window.showInformationMessage(
      `Select two terms to compare, not ${selections.length}.`,
    );
    return;
  }
  const [first, second] = selections.map((selection) => document.getText(selection).trim());
  const lhs = first ?? (await askForTerm("The first term", input));
  if (lhs === undefined) return;
  const rhs = second ?? (await askForTerm("The second term", input));
  if (rhs === undefined) return;

  // The later selection has the names of both in scope.
  const position = selections.at(-1)?.end ?? editor.selection.active;
  await panel.compare(placeOf(document, position), lhs, rhs);
}

async function askForTerm(prompt: string, input: SymbolInput): Promise<string | undefined> {
  const typed = await vscode.window.showInputBox({
    title: "Are these equal?",
    prompt,
    placeHolder: "A term in scope at the cursor. Abbreviations such as \\alpha work here too",
    validateInput: (text) => (text.trim() === "" ? "Type a term." : undefined),
  });
  return typed === undefined ? undefined : input.expand(typed.trim());
}
