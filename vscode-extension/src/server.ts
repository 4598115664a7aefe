/** The language server's process: starting it, restarting it and asking it questions. */

import { homedir } from "node:os";
import * as vscode from "vscode";
import { LanguageClient, RevealOutputChannelOn, State } from "vscode-languageclient/node";
import { findServer, searchFolders } from "./discovery";
import { LANGUAGE } from "./editors";
import { messageOf, withoutLinks } from "./errors";
import type { Ask } from "./protocol";

const PATH_SETTING = "hcongr.serverPath";
const STOPPED = 'The server has stopped. Run "hcongr: Restart Server" to start it again.';

export class Server {
  private readonly log = vscode.window.createOutputChannel("hcongr", { log: true });
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly settingListener = vscode.workspace.onDidChangeConfiguration((event) => {
    if (event.affectsConfiguration(PATH_SETTING)) void this.restart();
  });
  private readonly trustListener = vscode.workspace.onDidGrantWorkspaceTrust(() => {
    if (!this.client) void this.restart();
  });
  private client: LanguageClient | undefined;
  private lastRestart = Promise.resolve();

  /** Why the server cannot answer, in words for the user. Undefined while it runs. */
  outage: string | undefined = "Starting the server…";
  readonly onDidChangeOutage = this.changed.event;

  readonly ask: Ask = async (method, params, signal) => {
    await this.lastRestart;
    signal.throwIfAborted();
    if (!this.client?.isRunning()) throw new Error(this.outage ?? STOPPED);
    const source = new vscode.CancellationTokenSource();
    const cancel = () => source.cancel();
    signal.addEventListener("abort", cancel);
    try {
      return await this.client.sendRequest(method, params, source.token);
    } finally {
      signal.removeEventListener("abort", cancel);
      source.dispose();
    }
  };

  /** Restarts take turns, so that there is never more than one process. */
  restart(): Promise<void> {
    this.lastRestart = this.lastRestart.then(async () => {
      this.setOutage("Starting the server…");
      await this.stop();
      await this.start().catch((error: unknown) => void this.reportFailure(messageOf(error)));
    });
    return this.lastRestart;
  }

  async dispose(): Promise<void> {
    this.settingListener.dispose();
    this.trustListener.dispose();
    this.changed.dispose();
    await this.stop();
    this.log.dispose();
  }

  private async start(): Promise<void> {
    const setting = vscode.workspace.getConfiguration().get<string | null>(PATH_SETTING) ?? "";
    const trusted = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
    const workspaces = trusted.map(({ uri }) => uri.fsPath);
    const command = findServer(setting, searchFolders(process.env, workspaces));
    this.log.info(`Starting ${command}`);
    const client = new LanguageClient(
      "hcongr",
      { command, args: ["serve"], options: { cwd: homedir() } },
      {
        documentSelector: [{ language: LANGUAGE }],
        // The extension has its own input for symbols, which a list of them would get in the way of.
        initializationOptions: { showGoalCommand: true, completeSymbols: false },
        outputChannel: this.log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
      },
    );
    this.client = client;
    // The client starts a crashed server again by itself, up to a limit.
    client.onDidChangeState(({ newState }) => {
      if (this.client !== client) return;
      if (newState === State.Running) this.setOutage(undefined);
      else if (newState === State.Stopped) this.setOutage(STOPPED);
    });
    try {
      await client.start();
    } catch (cause) {
      await this.stop();
      throw new Error(`"${command} serve" did not start. The hcongr output channel says why.`, {
        cause,
      });
    }
  }

  private async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // The client ends a process that does not shut down when asked, and then rejects.
    await client?.dispose().catch((error: unknown) => this.log.warn(messageOf(error)));
  }

  private setOutage(outage: string | undefined): void {
    this.outage = outage;
    this.changed.fire();
  }

  private async reportFailure(message: string): Promise<void> {
    this.setOutage(message);
    this.log.error(message);
    const choice = await vscode.window.showErrorMessage(
      withoutLinks(message),
      "Open Settings",
      "Try Again",
    );
    if (choice === "Try Again") await this.restart();
    if (choice === "Open Settings") {
      await vscode.commands.executeCommand("workbench.action.openSettings", PATH_SETTING);
    }
  }
}
