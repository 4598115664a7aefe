/** Which `.hcc` editor the user is working in, and where its cursor is. */

import path from "node:path";
import * as vscode from "vscode";
import type { Place } from "./panel/messages";
import type { Range } from "./protocol";

export const LANGUAGE = "hcongr";

export function isOurs(editor: vscode.TextEditor | undefined): editor is vscode.TextEditor {
  return editor?.document.languageId === LANGUAGE;
}

export function placeOf(
  document: vscode.TextDocument,
  { line, character }: vscode.Position,
): Place {
  return {
    uri: document.uri.toString(),
    file: path.posix.basename(document.uri.path),
    version: document.version,
    position: { line, character },
  };
}

export class Editors implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly subscriptions: vscode.Disposable;

  /** The `.hcc` editor that last had the focus, for as long as it is visible. */
  current: vscode.TextEditor | undefined;
  /** Fires when the current editor, its cursor or its text changes. */
  readonly onDidChange = this.changed.event;

  constructor() {
    const update = () => this.update();
    this.subscriptions = vscode.Disposable.from(
      this.changed,
      vscode.window.onDidChangeActiveTextEditor(update),
      vscode.window.onDidChangeVisibleTextEditors(update),
      vscode.window.onDidChangeTextEditorSelection(update),
      vscode.workspace.onDidChangeTextDocument(update),
      // A change of language closes the document and opens it again.
      vscode.workspace.onDidOpenTextDocument(update),
    );
    update();
  }

  get place(): Place | undefined {
    return this.current && placeOf(this.current.document, this.current.selection.active);
  }

  /** Selects a range, in the editor that already shows the document if there is one. */
  async reveal(uri: string, { start, end }: Range): Promise<void> {
    const target = vscode.Uri.parse(uri);
    const showing = [this.current, ...vscode.window.visibleTextEditors].find(
      (editor) => editor?.document.uri.toString() === target.toString(),
    );
    await vscode.window.showTextDocument(target, {
      viewColumn: showing?.viewColumn,
      selection: new vscode.Range(start.line, start.character, end.line, end.character),
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private update(): void {
    const visible = vscode.window.visibleTextEditors;
    const previous = this.current;
    const stillVisible = visible.find((editor) => editor === previous);
    this.current = [vscode.window.activeTextEditor, stillVisible, ...visible].find(isOurs);
    if (this.current !== previous) {
      void vscode.commands.executeCommand("setContext", "hcongr.hasDocument", !!this.current);
    }
    this.changed.fire();
  }
}
