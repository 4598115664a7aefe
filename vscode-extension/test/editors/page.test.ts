/** The panel's page in Chromium, given answers that are awkward to get from a document. */

import assert from "node:assert/strict";
import { after, before, beforeEach, test } from "node:test";
import type { Browser, Page } from "playwright-core";
import type { ToPage } from "../../src/panel/messages";
import { page as html } from "../../src/panel/page";
import type { Classes, Explanation } from "../../src/protocol";
import { context, explanation, place, step, times } from "../samples";
import { launchBrowser } from "./browser";

let browser: Browser;
let page: Page;

before(async () => {
  browser = await launchBrowser();
  page = await browser.newPage();
  await page.addInitScript(
    "sent = []; acquireVsCodeApi = () => ({ postMessage: (m) => sent.push(m) })",
  );
  await page.route("**/", (route) =>
    route.fulfill({ contentType: "text/html", body: html("panel.js", "panel.css") }),
  );
  for (const file of ["panel.js", "panel.css"]) {
    await page.route(`**/${file}`, (route) => route.fulfill({ path: `dist/${file}` }));
  }
});
beforeEach(() => page.goto("http://127.0.0.1/"));
after(() => browser.close());

async function post(message: ToPage): Promise<void> {
  await page.evaluate(
    (json) =>
      window.dispatchEvent(new MessageEvent("message", { data: JSON.parse(json) as unknown })),
    JSON.stringify(message),
  );
}

async function show(classes: Classes, goal: Explanation): Promise<void> {
  await post({ type: "moved", place: place(0) });
  await post({ type: "context", context: classes });
  await post({ type: "goal", goal });
}

test("users' text stays text", async () => {
  const text = "a <b>c</b> &amp; d";
  const classes = context([[text, "x"]], { [text]: `${text} = x` });
  const goals = [
    explanation(text, { steps: [step(text, text, { reason: text })] }),
    explanation(text, { status: "unproved", message: text, hints: [`\`${text}\` or ${text}`] }),
  ];
  for (const goal of goals) {
    await show(classes, goal);
    assert.equal(await page.locator("b").count(), 0);
    assert.equal(await page.locator(".headline code").innerText(), text);
  }
});

test("the policy lets no other script run", async () => {
  const title = await page.evaluate(() => {
    const script = document.createElement("script");
    script.textContent = "document.title = 'ran'";
    document.body.append(script);
    return document.title;
  });
  assert.equal(title, "hcongr");
});

test("an old answer is dimmed and dead until the new one comes, and keeps its folds", async () => {
  const range = { start: place(3).position, end: place(4).position };
  const goal = explanation("a = b", {
    steps: [step("a", "b", { name: "h", range })],
    proof: "the term",
  });
  await show(context([]), goal);
  await page.getByText("Proof term").click();

  const reason = await page.locator(".reason button").boundingBox();
  assert.ok(reason);
  const clickReason = () => page.mouse.click(reason.x + 2, reason.y + 2);
  await post({ type: "moved", place: place(0, 2) });
  await page.waitForFunction(() =>
    [...document.querySelectorAll("#goal, #context")].every(
      (slot) => Number(getComputedStyle(slot).opacity) < 0.5,
    ),
  );
  assert.match(await page.locator("header").innerText(), /Updating/);
  await clickReason();

  await post({ type: "context", context: context([]) });
  await post({ type: "goal", goal });
  assert.doesNotMatch(await page.locator("header").innerText(), /Updating/);
  assert.ok(await page.getByText("the term").isVisible());
  await clickReason();
  assert.deepEqual(await page.evaluate("sent"), [
    { type: "ready" },
    { type: "reveal", place: place(0, 2), range },
  ]);
});

test("a reference unfolds to the shared proof", async () => {
  const shared = step("a", "b", { kind: "have", label: 1, steps: [step("a", "b", { name: "h" })] });
  await show(
    context([]),
    explanation("a = b", { steps: [shared, step("a", "b", { reason: "by (1)", ref: 1 })] }),
  );
  const reference = page.locator(".step", { hasText: "by (1)" });
  await reference.locator("summary").click();
  assert.equal(await reference.locator(".leaf .reason").innerText(), "h");
});

test("a large answer makes a small page, with links to the rest", async () => {
  const terms = times(50_000, (i) => `x${i}`);
  const hypotheses = Object.fromEntries(terms.map((term, i) => [`h${i}`, `${term} = x${i + 1}`]));
  const steps = terms.map((term, i) => step(term, `x${i + 1}`, { name: `h${i}` }));
  await show(context([terms], hypotheses), explanation("f ".repeat(100_000), { steps }));
  assert.ok((await page.locator("*").count()) < 1000);
  assert.ok((await page.locator("body").innerText()).length < 5000);

  assert.equal(await page.locator(".step").count(), 40);
  await page.locator("#goal").getByText("49,960 more").click();
  assert.equal(await page.locator(".step").count(), 120);
  await page.getByText("show all").click();
  assert.equal(await page.locator(".headline code").textContent(), "f ".repeat(100_000));
});
