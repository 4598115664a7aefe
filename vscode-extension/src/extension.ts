import * as vscode from "vscode";
import { areTheseEqual } from "./commands/are-these-equal";
import { exportTo } from "./commands/export";
import { Editors } from "./editors";
import { SymbolInput } from "./input/symbol-input";
import { Panel } from "./panel/panel";
import type { Position } from "./protocol";
import { Server } from "./server";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server());
  const editors = new Editors();
  const panel = new Panel(context.extensionUri, server, editors);
  const input = new SymbolInput();

  const withEditor = (command: (editor: vscode.TextEditor) => Promise<void>) => () =>
    editors.current
      ? command(editors.current)
      : vscode.window.showInformationMessage("Open a .hcc file first.");

  const commands = {
    "hcongr.showPanel": () => panel.show(),
    // The server's code lenses carry this command.
    "hcongr.showGoal": async (uri: string, position: Position) => {
      await editors.reveal(uri, { start: position, end: position });
      panel.show();
    },
    "hcongr.areTheseEqual": withEditor((editor) => areTheseEqual(editor, panel, input)),
    "hcongr.exportToCoq": withEditor((editor) => exportTo("coq", editor, server.ask)),
    "hcongr.exportToRocq": withEditor((editor) => exportTo("rocq", editor, server.ask)),
    "hcongr.exportToLean": withEditor((editor) => exportTo("lean", editor, server.ask)),
    "hcongr.restartServer": () => server.restart(),
    "hcongr.replaceAbbreviation": () => input.replaceNow(),
  };
  for (const [name, run] of Object.entries(commands)) {
    context.subscriptions.push(vscode.commands.registerCommand(name, run));
  }
  context.subscriptions.push(editors, panel, input);

  void server.restart();
  if (vscode.workspace.getConfiguration("hcongr").get("panel.openAutomatically")) panel.show();
}

export async function deactivate(): Promise<void> {
  await running?.dispose();
}
