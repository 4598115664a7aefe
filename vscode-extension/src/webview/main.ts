/** The panel's page: it shows what the extension sends, and marks what is out of date. */

import type { Failure, FromPage, Place, ToPage } from "../panel/messages";
import type { Classes, Explanation, Range } from "../protocol";
import { element, present, type Child } from "./dom";
import { comparisonView, contextView, goalView } from "./sections";

const host = acquireVsCodeApi();
const send = (message: FromPage) => host.postMessage(message);

/** A part of the page that holds one answer. */
class Slot {
  readonly node = element("div", "slot");
  private shown: string | undefined;

  constructor(id: string) {
    this.node.id = id;
  }

  get isStale(): boolean {
    return this.node.inert;
  }

  /** A stale answer is dimmed, and its links do nothing. */
  set isStale(stale: boolean) {
    this.node.inert = stale;
  }

  /** The same answer as before is left alone, so that what the reader unfolded stays open. */
  show(answer: unknown, view: () => Child[]): void {
    const text = JSON.stringify(answer);
    if (text !== this.shown) this.node.replaceChildren(...present(view()));
    this.shown = text;
    this.isStale = false;
  }

  clear(): void {
    this.node.replaceChildren();
    this.shown = undefined;
  }
}

const header = element("header", "");
const slots = {
  comparison: new Slot("comparison"),
  goal: new Slot("goal"),
  context: new Slot("context"),
};
let place: Place | undefined;
let context: Classes | Failure | undefined;
let goal: Explanation | undefined;

function clear(): void {
  place = context = goal = undefined;
  for (const slot of Object.values(slots)) slot.clear();
}

function showHeader({ file, position }: Place): void {
  const isUpdating = slots.goal.isStale || slots.context.isStale;
  header.replaceChildren(
    element("span", "place", `${file}:${position.line + 1}:${position.character + 1}`),
    element("span", "progress", isUpdating ? "Updating…" : ""),
  );
}

function showContext(): void {
  const [current, highlighted] = [context, goal];
  if (!current) return;
  slots.context.show([current, highlighted?.steps], () => contextView(current, highlighted));
}

function reveal(range: Range): void {
  if (place) send({ type: "reveal", place, range });
}

function receive(message: ToPage): void {
  switch (message.type) {
    case "notice":
      clear();
      header.replaceChildren(element("p", "notice", message.text));
      break;
    case "moved":
      if (message.place.uri !== place?.uri) clear();
      place = message.place;
      slots.goal.isStale = slots.context.isStale = true;
      break;
    case "context":
      context = message.context;
      showContext();
      break;
    case "goal":
      goal = message.goal === null || "failure" in message.goal ? undefined : message.goal;
      slots.goal.show(message.goal, () => goalView(message.goal, reveal));
      showContext();
      break;
    case "comparison": {
      const { comparison } = message;
      const dismiss = () => send({ type: "dismissComparison" });
      slots.comparison.show(comparison, () =>
        comparison ? comparisonView(comparison, reveal, dismiss) : [],
      );
      if (comparison) window.scrollTo(0, 0);
      break;
    }
  }
  if (place) showHeader(place);
}

document.body.append(header, ...Object.values(slots).map((slot) => slot.node));
window.addEventListener("message", (event: MessageEvent<ToPage>) => receive(event.data));
send({ type: "ready" });
