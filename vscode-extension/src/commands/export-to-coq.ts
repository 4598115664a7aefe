import * as vscode from "vscode";
import { messageOf, withoutLinks } from "../errors";
import type { Ask } from "../protocol";

/** Opens the Coq text of the document in a new, unsaved editor. */
export async function exportToCoq(editor: vscode.TextEditor, ask: Ask): Promise<void> {
  const textDocument = { uri: editor.document.uri.toString() };
  const request = new AbortController();
  try {
    const { text } = await vscode.window.withProgress(
      {
        location: vscode.ProgressLocation.Notification,
        title: "Exporting to Coq",
        cancellable: true,
      },
      (_progress, token) => {
        token.onCancellationRequested(() => request.abort());
        return ask("hcongr/export", { textDocument, to: "coq" }, request.signal);
      },
    );
    const installed = await vscode.languages.getLanguages();
    const language = ["rocq", "coq"].find((id) => installed.includes(id)) ?? "plaintext";
    const exported = await vscode.workspace.openTextDocument({ content: text, language });
    await vscode.window.showTextDocument(exported, editor.viewColumn);
  } catch (error) {
    if (request.signal.aborted) return;
    void vscode.window.showErrorMessage(withoutLinks(`The export failed: ${messageOf(error)}`));
  }
}
