/** Takes the manual's picture: `npx tsx test/editors/picture.ts dark|light FILE.png`. */

import { readFileSync } from "node:fs";
import { Workbench } from "./workbench";

async function takePicture(theme: string, path: string): Promise<void> {
  const text = readFileSync("../examples/first.hcc", "utf8");
  const goal = text.split("\n").findIndex((line) => line.includes("sum v = sum w"));
  const code = new Workbench();
  try {
    await code.start({
      "workbench.colorTheme": theme === "dark" ? "Default Dark Modern" : "Default Light Modern",
      "workbench.activityBar.location": "hidden",
      "editor.wordWrap": "on",
    });
    await code.open("first.hcc", text);
    await code.panel.locator("#goal .note").first().waitFor();
    await code.run("View: Close Primary Side Bar");
    await code.goTo(goal + 1, 24);
    await code.panel.locator("#context:not([inert]) svg .edge.used").first().waitFor();
    await code.editor.locator(".codelens-decoration a").first().waitFor();
    await code.page.screenshot({ path });
  } finally {
    await code.stop();
  }
}

const [theme = "dark", path = "../docs/images/vscode.png"] = process.argv.slice(2);
void takePicture(theme, path);
