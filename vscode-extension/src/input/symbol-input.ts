/** Connects the abbreviations to the active `.hcc` editor. */

import { Range as Span, type AbbreviationTextSource } from "@leanprover/unicode-input";
import * as vscode from "vscode";
import { isOurs } from "../editors";
import { abbreviationTable, expand, Typing } from "./abbreviations";

const settings = () => vscode.workspace.getConfiguration("hcongr.input");
const configuredTable = () => abbreviationTable(settings().get("customTranslations", {}));

export class SymbolInput implements vscode.Disposable {
  private readonly underline = vscode.window.createTextEditorDecorationType({
    textDecoration: "underline",
  });
  private readonly subscriptions: vscode.Disposable;
  private table = configuredTable();
  private active: { editor: vscode.TextEditor; typing: Typing } | undefined;
  private inAbbreviation = false;

  constructor() {
    this.subscriptions = vscode.Disposable.from(
      this.underline,
      vscode.window.onDidChangeActiveTextEditor(() => this.attach()),
      vscode.workspace.onDidOpenTextDocument((document) => {
        if (document === vscode.window.activeTextEditor?.document) this.attach();
      }),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (!event.affectsConfiguration("hcongr.input")) return;
        this.table = configuredTable();
        this.attach();
      }),
      vscode.workspace.onDidChangeTextDocument((event) => this.changed(event)),
      vscode.window.onDidChangeTextEditorSelection(async ({ textEditor }) => {
        if (textEditor !== this.active?.editor) return;
        await this.active.typing.moved();
        this.showPending();
      }),
    );
    this.attach();
  }

  expand(text: string): string {
    return expand(text, this.table);
  }

  async replaceNow(): Promise<void> {
    await this.active?.typing.replaceNow();
    this.showPending();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  /** Starts afresh in the active editor. What was half typed stays as it is. */
  private attach(): void {
    this.active?.editor.setDecorations(this.underline, []);
    const editor = vscode.window.activeTextEditor;
    this.active =
      isOurs(editor) && settings().get("enabled")
        ? { editor, typing: new Typing(this.table, textSource(editor)) }
        : undefined;
    this.showPending();
  }

  private async changed({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent) {
    if (document !== this.active?.editor.document) return;
    const isUndoOrRedo = reason !== undefined;
    if (isUndoOrRedo) {
      this.attach();
      return;
    }
    await this.active.typing.changed(
      contentChanges.map(({ rangeOffset, rangeLength, text }) => ({
        range: new Span(rangeOffset, rangeLength),
        newText: text,
      })),
      (offset) => document.getText(toRange(document, new Span(offset - 1, 1))),
    );
    this.showPending();
  }

  /** Underlines what is being typed, and gives Tab its meaning there. */
  private showPending(): void {
    const spans = this.active?.typing.ranges ?? [];
    if (spans.length === 0 && !this.inAbbreviation) return;
    this.inAbbreviation = spans.length > 0;
    void vscode.commands.executeCommand("setContext", "hcongr.inAbbreviation", this.inAbbreviation);
    const editor = this.active?.editor;
    editor?.setDecorations(
      this.underline,
      spans.map((span) => toRange(editor.document, span)),
    );
  }
}

function toRange(document: vscode.TextDocument, { offset, length }: Span): vscode.Range {
  return new vscode.Range(document.positionAt(offset), document.positionAt(offset + length));
}

function textSource(editor: vscode.TextEditor): AbbreviationTextSource {
  const { document } = editor;
  return {
    replaceAbbreviations: async (changes) =>
      editor.edit((edit) => {
        for (const { range, newText } of changes) edit.replace(toRange(document, range), newText);
      }),
    selectionMoveMode: () => ({
      kind: "OnlyMoveCursorSelections",
      updateUnchangedSelections: false,
    }),
    collectSelections: () =>
      editor.selections.map(({ start, end }) => {
        const offset = document.offsetAt(start);
        return new Span(offset, document.offsetAt(end) - offset);
      }),
    setSelections: (spans) => {
      const wanted = spans.map((span) => toRange(document, span));
      // Setting the same selections again would take the cursor back from under a fast typist.
      if (wanted.every((range, i) => editor.selections[i]?.isEqual(range))) return;
      editor.selections = wanted.map(({ start, end }) => new vscode.Selection(start, end));
    },
  };
}
