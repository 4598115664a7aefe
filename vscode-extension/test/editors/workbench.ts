/** A real VS Code with the packaged extension installed: code-server, driven through Chromium. */

import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { Browser, FrameLocator, Locator, Page } from "playwright-core";
import { launchBrowser } from "./browser";

/** Generous, since it is spent only on failure. */
const TIMEOUT_MS = 60_000;

const USER_SETTINGS = {
  "workbench.startupEditor": "none",
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "files.autoSave": "off",
};

export class Workbench {
  private readonly home = mkdtempSync(path.join(tmpdir(), "hcongr-vscode-"));
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;
  private host = "";
  page!: Page;

  async start(settings: object = {}, scale = 1): Promise<void> {
    const entry = execFileSync("test/editors/install-code-server.sh", { encoding: "utf8" }).trim();
    this.write("data/User/settings.json", JSON.stringify({ ...USER_SETTINGS, ...settings }));
    this.setMachineSettings({});
    this.write("config.yaml", "auth: none\nbind-addr: 127.0.0.1:0\n");
    const command = [
      entry,
      `--config=${this.home}/config.yaml`,
      `--user-data-dir=${this.home}/data`,
      `--extensions-dir=${this.home}/extensions`,
      "--disable-telemetry",
      "--disable-update-check",
    ];
    const env = {
      ...process.env,
      EXTENSIONS_GALLERY: "{}",
      XDG_DATA_HOME: this.home,
      // As after `code .` in a terminal: keep this PATH, and do not ask a login shell for one.
      VSCODE_CLI: "1",
    };
    execFileSync(
      process.execPath,
      [...command, "--install-extension", path.resolve("hcongr.vsix")],
      { env, stdio: "pipe" },
    );

    this.server = spawn(
      process.execPath,
      [...command, "--disable-workspace-trust", "--disable-proxy"],
      {
        env,
        detached: true,
      },
    );
    this.host = await addressOf(this.server);
    this.browser = await launchBrowser();
    this.page = await this.browser.newPage({
      viewport: { width: 1600, height: 900 },
      deviceScaleFactor: scale,
    });
    this.page.setDefaultTimeout(TIMEOUT_MS);
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    // The negated id names the process group, which holds the extension host and hcongr too.
    if (this.server?.pid && this.server.exitCode === null)
      process.kill(-this.server.pid, "SIGKILL");
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  write(name: string, text: string): string {
    const file = path.join(this.home, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text);
    return file;
  }

  setMachineSettings(settings: object): void {
    this.write("data/Machine/settings.json", JSON.stringify(settings));
  }

  /** Loads the workbench on the folder `project`, with one new file open. */
  async open(name: string, text: string): Promise<void> {
    const file = this.write(`project/${name}`, text);
    const query = new URLSearchParams({
      folder: path.dirname(file),
      payload: JSON.stringify([["openFile", `vscode-remote://${this.host}${file}`]]),
    });
    await this.page.goto(`http://${this.host}/?${query.toString()}`);
    await this.editor.waitFor();
  }

  get editor(): Locator {
    return this.page.locator(".editor-instance .monaco-editor").first();
  }

  get panel(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  line(text: string): Locator {
    return this.editor.locator(".view-line", { hasText: text });
  }

  async run(command: string): Promise<void> {
    await this.pick(`>${command}`, command);
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.page.locator(".tab", { hasText: ".hcc" }).first().click();
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.cursorAt(line, column);
  }

  async cursorAt(line: number, column: number): Promise<void> {
    await this.page
      .locator(".statusbar")
      .getByText(new RegExp(`Ln ${line}, Col ${column}\\b`))
      .waitFor();
  }

  /** Answers an input box. */
  async answer(prompt: string, text: string): Promise<void> {
    await this.page.locator(".quick-input-message", { hasText: prompt }).waitFor();
    await this.page.locator(".quick-input-box input").fill(text);
    await this.page.keyboard.press("Enter");
  }

  /** The palette closes if an editor or the panel takes the focus late. Then it is opened again. */
  private async pick(query: string, entry: string): Promise<void> {
    const input = this.page.locator(".quick-input-box input");
    const row = this.page.locator(".quick-input-list .monaco-list-row.focused", { hasText: entry });
    const deadline = Date.now() + TIMEOUT_MS;
    const briefly = { timeout: 3_000 };
    for (;;) {
      try {
        await this.page.keyboard.press("F1");
        await input.fill(query, briefly);
        await row.click(briefly);
        return;
      } catch (error) {
        if (Date.now() > deadline) throw error;
      }
    }
  }
}

function addressOf(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let log = "";
    const read = (chunk: Buffer) => {
      log += chunk.toString();
      const address = /listening on http:\/\/([\d.:]+)\//.exec(log)?.[1];
      if (address) resolve(address);
    };
    const fail = () => reject(new Error(`code-server did not start:\n${log}`));
    server.stdout?.on("data", read);
    server.stderr?.on("data", read);
    server.on("exit", fail);
    setTimeout(fail, TIMEOUT_MS).unref();
  });
}
