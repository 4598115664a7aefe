import * as vscode from "vscode";
import { messageOf, withoutLinks } from "../errors";
import type { Ask, Prover } from "../protocol";

/** Each prover's name, and the languages that other extensions may have registered for it. */
const PROVERS: Record<Prover, { name: string; languages: string[] }> = {
  coq: { name: "Coq", languages: ["coq", "rocq"] },
  rocq: { name: "Rocq", languages: ["rocq", "coq"] },
  lean: { name: "Lean", languages: ["lean4"] },
};

/** Opens the document's translation for a prover in a new, unsaved editor. */
export async function exportTo(to: Prover, editor: vscode.TextEditor, ask: Ask): Promise<void> {
  const { name, languages } = PROVERS[to];
  const textDocument = { uri: editor.document.uri.toString() };
  const request = new AbortController();
  try {
    const { text } = await vscode.window.withProgress(
      {
        location: vscode.ProgressLocation.Notification,
        title: `Exporting to ${name}`,
        cancellable: true,
      },
      (_progress, token) => {
        token.onCancellationRequested(() => request.abort());
        return ask("hcongr/export", { textDocument, to }, request.signal);
      },
    );
    const installed = await vscode.languages.getLanguages();
    const language = languages.find((id) => installed.includes(id)) ?? "plaintext";
    const exported = await vscode.workspace.openTextDocument({ content: text, language });
    await vscode.window.showTextDocument(exported, editor.viewColumn);
  } catch (error) {
    if (request.signal.aborted) return;
    void vscode.window.showErrorMessage(withoutLinks(`The export failed: ${messageOf(error)}`));
  }
}
