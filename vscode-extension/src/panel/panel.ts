/** The panel beside the editor, as VS Code sees it. What it shows is drawn in `webview/`. */

import * as vscode from "vscode";
import type { Editors } from "../editors";
import type { Server } from "../server";
import { Follower, isSameText } from "./follower";
import type { FromPage, Place, ToPage } from "./messages";
import { page } from "./page";

export class Panel implements vscode.Disposable {
  private readonly follower: Follower;
  private readonly subscriptions: vscode.Disposable;
  private view: vscode.WebviewPanel | undefined;
  /** A hidden page is discarded. It is loaded again when shown, and then says "ready". */
  private isReady = false;
  private whenReady: (() => void) | undefined;

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly server: Server,
    private readonly editors: Editors,
  ) {
    this.follower = new Follower(server.ask, (message) => this.post(message));
    this.subscriptions = vscode.Disposable.from(
      editors.onDidChange(() => this.update()),
      server.onDidChangeOutage(() => this.update()),
    );
  }

  show(): void {
    if (this.view) this.view.reveal(undefined, true);
    else this.view = this.createView();
  }

  async compare(place: Place, lhs: string, rhs: string): Promise<void> {
    this.show();
    if (!this.isReady) await new Promise<void>((resolve) => (this.whenReady = resolve));
    if (this.isCurrent(place)) await this.follower.compare(place, lhs, rhs);
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.view?.dispose();
  }

  private createView(): vscode.WebviewPanel {
    const assets = vscode.Uri.joinPath(this.extensionUri, "dist");
    const view = vscode.window.createWebviewPanel(
      "hcongr.panel",
      "hcongr",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      {
        enableScripts: true,
        enableForms: false,
        enableFindWidget: true,
        localResourceRoots: [assets],
      },
    );
    const asset = (name: string) =>
      view.webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
    view.webview.html = page(asset("panel.js"), asset("panel.css"));
    view.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    view.onDidChangeViewState(() => {
      if (!view.visible) this.pageGone();
    });
    view.onDidDispose(() => {
      this.view = undefined;
      this.pageGone();
    });
    return view;
  }

  private pageGone(): void {
    this.isReady = false;
    this.follower.stop();
  }

  private receive(message: FromPage): void {
    switch (message.type) {
      case "ready":
        this.isReady = true;
        this.follower.stop();
        this.update();
        this.whenReady?.();
        break;
      case "reveal":
        // A range means nothing in a later version of the text.
        if (this.isCurrent(message.place))
          void this.editors.reveal(message.place.uri, message.range);
        break;
      case "dismissComparison":
        this.follower.dismissComparison();
        break;
    }
  }

  private update(): void {
    if (!this.isReady) return;
    const { place } = this.editors;
    if (place && this.server.outage === undefined) {
      void this.follower.follow(place);
    } else {
      this.follower.stop();
      this.post({
        type: "notice",
        text: this.server.outage ?? "Open a .hcc file to see its goals here.",
      });
    }
  }

  private isCurrent(place: Place): boolean {
    const current = this.editors.place;
    return current !== undefined && isSameText(place, current);
  }

  private post(message: ToPage): void {
    void this.view?.webview.postMessage(message);
  }
}
