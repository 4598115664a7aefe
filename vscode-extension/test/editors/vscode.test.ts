/** One sitting in a real VS Code, with the real server. Each test goes on from the one before. */

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { onPath } from "./browser";
import { Workbench } from "./workbench";

const SOURCE = `variable (A : Type) (f : A → A) (a b c α : A)
variable (ab : a = b)

theorem holds : f a = f b := by cc

theorem fails : f a = f c := by cc

`;

const code = new Workbench();

/** Waits for an up-to-date part of the panel to show a text. */
async function shows(part: string, selector: string, hasText: string | RegExp): Promise<void> {
  await code.panel.locator(`#${part}:not([inert]) ${selector}`, { hasText }).first().waitFor();
}

async function press(...keys: string[]): Promise<void> {
  for (const key of keys) await code.page.keyboard.press(key);
}

before(async () => {
  await code.start();
  // Were this setting obeyed, no server would start and every test would fail.
  code.write("project/.vscode/settings.json", '{"hcongr.serverPath": "/from/the/workspace"}');
  await code.open("a.hcc", SOURCE);
  // Without a server, fail once here rather than slowly in every test.
  await shows("goal", ".note", "The cursor is not in a goal.");
});
after(() => code.stop());

test("an unproved goal is a diagnostic, and the panel gives a hint", async () => {
  await code.editor.locator(".squiggly-error").first().waitFor();
  await code.goTo(6, 30);
  await shows("goal", ".badge", "Unproved");
  await shows("goal", ".hint", /[ab] = c/);
});

test("a hover says that two sides are equal", async () => {
  await code.goTo(4, 21);
  await code.run("Show or Focus Hover");
  await code.page.locator(".monaco-hover strong", { hasText: /^Equal$/ }).waitFor();
  await press("Escape");
});

test("the panel explains the goal under the cursor", async () => {
  await code.goTo(4, 30);
  await shows("goal", ".headline", /Proved\s*f a = f b/);
  await shows("context", ".hypothesis.used", "ab : a = b");
  await shows("context", ".class", /^(ab|ba)$/);
  await shows("context", "svg .edge.used", "ab");
});

test("a reason jumps to the hypothesis that it cites", async () => {
  await code.panel.locator("#goal .reason button", { hasText: "ab" }).click();
  await code.page.locator(".statusbar").getByText("Ln 2,").waitFor();
  await shows("goal", ".note", "The cursor is not in a goal.");
});

test("a code lens opens the panel on its goal", async () => {
  await code.page.locator(".tab", { hasText: /^hcongr$/ }).click({ button: "middle" });
  await code.page.locator("iframe.webview").waitFor({ state: "detached" });
  await code.editor.locator(".codelens-decoration a").first().click();
  await shows("goal", ".headline", "f a = f b");
});

test("two typed terms are compared", async () => {
  await code.goTo(7, 1);
  await code.run("hcongr: Are These Equal?");
  await code.answer("The first term", "f \\alpha");
  await code.answer("The second term", "f b");
  await shows("comparison", ".headline", /Not known to be equal\s*f α and f b/);
});

test("a term that does not elaborate is reported", async () => {
  await code.run("hcongr: Are These Equal?");
  await code.answer("The first term", "nowhere");
  await code.answer("The second term", "a");
  await shows("comparison", ".failure", "nowhere");
});

test("two selected terms are compared", async () => {
  await code.goTo(4, 17);
  await press("Shift+ArrowRight", "Control+d", "Shift+ArrowRight", "Shift+ArrowRight");
  await code.run("hcongr: Are These Equal?");
  await shows("comparison", ".headline", /^Equal\s*f a and f b/);
  await shows("comparison", ".reason", "ab");
});

test("an edit clears the diagnostic and the comparison, and the panel follows", async () => {
  await code.goTo(3, 1);
  await code.page.keyboard.insertText("variable (bc : b = c)");
  await code.goTo(6, 30);
  await shows("goal", ".headline", /Proved\s*f a = f c/);
  await code.editor.locator(".squiggly-error").first().waitFor({ state: "detached" });
  assert.equal(await code.panel.locator("#comparison > *").count(), 0);
});

test("abbreviations become symbols", async () => {
  await code.goTo(7, 1);
  await code.page.keyboard.type("example : a \\heq c \\to True /\\ \\alpha = \\alpha := by cc", {
    delay: 30,
  });
  await code.line("example : a ≍ c → True /\\ α = α := by cc").waitFor();
  await shows("goal", ".headline", /Proved.*True ∧ α = α/);
});

test("a missing server comes with advice, and the setting finds it again", async () => {
  code.setMachineSettings({ "hcongr.serverPath": "/no/such/hcongr" });
  await code.page
    .locator(".notification-list-item-message", { hasText: "pipx install ." })
    .waitFor();
  await code.panel.locator(".notice", { hasText: "/no/such/hcongr" }).waitFor();
  assert.equal(await code.panel.locator(".badge").count(), 0);

  code.setMachineSettings({ "hcongr.serverPath": onPath("hcongr") });
  await shows("goal", ".badge", "Proved");
});

test("the server restarts", async () => {
  // The notice can come and go between two polls, so the page itself watches for it.
  await code.panel.locator("body").evaluate((body) => {
    new MutationObserver(() => {
      if (body.textContent.includes("Starting the server")) body.dataset.restarted = "";
    }).observe(body, { childList: true, subtree: true });
  });
  await code.run("hcongr: Restart Server");
  await code.panel.locator("body[data-restarted]").waitFor();
  await shows("goal", ".badge", "Proved");
});

test("the export opens in an editor", async () => {
  await code.run("hcongr: Export to Coq");
  await code.page.locator(".tab", { hasText: "Untitled-1" }).waitFor();
  await press("Control+End");
  await code.line("Qed.").or(code.line("Defined.")).first().waitFor();
});
